export { Channel } from "./channel";
export { DelayLine, Interpolation } from "./delay-line";
export { dbToGain, gainToDb, hzToNote, Math4, noteToHz } from "./math";
