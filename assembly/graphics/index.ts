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
export { Compositor } from "./lighting/compositor";
export { DirectionalLight, Light, Lighting, LightingPass } from "./lighting/lighting";
export { Skybox } from "./lighting/skybox";
export { Mipmap, MipmapQuality } from "./mipmap";
export { resizeImage } from "./resize";
