export { Channel } from "./channel";
