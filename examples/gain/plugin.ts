import { AudioBlock, GainParam, Plugin } from "plugwright/assembly";

export default class Gain extends Plugin {
  gain: GainParam = new GainParam({ id: "gain", name: "Gain", min: -60, max: 12, initial: 0 });

  processAudio(block: AudioBlock): void {
    for (let c = 0; c < block.channels; c++) {
      block.output(c).setProduct(block.input(c), this.gain.factors);
    }
  }
}
