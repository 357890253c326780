export { stateToJson } from "./json.js";
export { parseState } from "./parse.js";
export type { ParseStateOptions, SavedState } from "./saved-state.js";
export { stateToTurtle } from "./turtle-writer.js";
