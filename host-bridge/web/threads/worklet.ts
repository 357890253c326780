// The entry of the AudioWorklet's module.
import { PluginProcessor } from "./processor.js";
import { registerOnce } from "./scope.js";
import { WamProcessor } from "./wam-processor.js";

/** The build makes it from this module's code, so that two releases can share a context. */
declare const PROCESSOR_NAME: string;

registerOnce(PROCESSOR_NAME, PluginProcessor);
registerOnce(`${PROCESSOR_NAME}-wam`, WamProcessor);
