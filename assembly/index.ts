// "plugwright/assembly": all that a plugin's author imports.
export * from "./plugin";
export * from "./dsp";
export * from "./dsp/spectral";
export * from "./dsp/rate";
export * from "./codecs";
export * from "./graphics";
export * from "./graphics/canvas";
export * from "./ui";
export * from "./ui/widgets";
