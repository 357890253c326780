import type { WamDescriptor } from "@webaudiomodules/api/src/types.js";
import type { PluginInfo } from "../../runtime/info.js";

/** What a Web Audio Modules host reads of a plugin, from `descriptor.json` or from an instance. */
export function describeWam(info: PluginInfo): WamDescriptor {
  const { uri, name, vendor, version, category, description = "", homepage = "", midiInput, midiOutput } = info;
  const [{ inputs, outputs }] = info.layouts;
  return {
    ...{ identifier: uri, name, vendor, version, description, website: homepage },
    apiVersion: "2.0.0",
    thumbnail: "",
    keywords: [category],
    isInstrument: midiInput && inputs === 0 && outputs !== 0,
    hasAudioInput: inputs !== 0,
    hasAudioOutput: outputs !== 0,
    hasAutomationInput: true,
    hasAutomationOutput: false,
    hasMidiInput: midiInput,
    hasMidiOutput: midiOutput,
    hasSysexInput: midiInput,
    hasSysexOutput: midiOutput,
    hasMpeInput: midiInput,
    hasMpeOutput: false,
    hasOscInput: false,
    hasOscOutput: false,
  };
}
