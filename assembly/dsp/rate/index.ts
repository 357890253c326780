export { SincInterpolator } from "./interpolator";
export { Oversampler } from "./oversampler";
export { resample, Resampler } from "./resampler";
export { Saturator } from "./saturator";
