export { blendWithOpacity } from "./blend";
export { DirtyRects } from "./dirty-rects";
export { Image } from "./image";
export {
  alphaOf,
  blueOf,
  DEFAULT_DEPTH,
  greenOf,
  L8,
  L16,
  materialPixel,
  mixColors,
  redOf,
  rgb,
  rgba,
  RGBA8,
  withAlpha,
} from "./pixels";
export { Rect } from "./rect";
