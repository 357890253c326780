export { loadImage } from "./assets";
export { Canvas } from "./canvas";
export { Font } from "./font";
export { Paint } from "./paint";
export { FillRule } from "./rasteriser";
export { LineCap, LineJoin } from "./stroker";
export { TextAlign, TextBaseline } from "./typesetter";
