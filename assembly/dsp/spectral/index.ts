export { SpectrumAnalyzer } from "./analyzer";
export { Convolver } from "./convolver";
export { ComplexFFT, RealFFT } from "./fft";
export { OverlapAdd } from "./overlap-add";
export { Spectrum } from "./spectrum";
export { fillKaiserWindow, fillWindow, WindowShape } from "./windows";
