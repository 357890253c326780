import { Channel } from "../../dsp/channel";
import { AudioBlock } from "../../plugin/block";
import { NOTE_SLOTS, NoteCounts } from "../../plugin/midi/notes";
import { registry } from "../../plugin/registry";
import { Setup } from "../../plugin/setup";
import { Transport } from "../../plugin/transport";
import { blend, Fade } from "./fade";
import { header } from "./header";
import { MidiInput } from "./midi-input";
import { StateKeeper } from "./state";

// The block: the transport, the watch time, the image's size, the hanging notes, then the state image.
const WATCH: i32 = 96;
const IMAGE_SIZE: i32 = WATCH + 4;
const NOTES: i32 = IMAGE_SIZE + 4;
const IMAGE: i32 = NOTES + NOTE_SLOTS;

/**
 * What an instance passes to the one that replaces it while audio runs. Ardour sends its position only when it
 * changes, notes that the old instance started must still end, and properties may have changed since the new instance
 * was built. The host copies the block as bytes, cutting it to the new instance's capacity.
 */
export class Handover {
  private readonly block: ArrayBuffer = new ArrayBuffer(IMAGE + header.stateCapacity);
  private readonly hanging: NoteCounts = new NoteCounts();
  private readonly fade: Fade;
  private readonly outgoing: Channel = new Channel();
  private waitsForLatency: bool = false;

  constructor(
    private readonly transport: Transport,
    private readonly midi: MidiInput,
    private readonly state: StateKeeper,
    setup: Setup,
  ) {
    if (offsetof<Transport>() > <usize>WATCH) ERROR("the transport has outgrown its place in the handover block");
    this.fade = new Fade(setup.sampleRate, setup.maxFrames);
    header.handover = changetype<usize>(this.block);
    header.handoverCapacity = this.block.byteLength;
  }

  write(): void {
    const at = header.handover;
    memory.copy(at, changetype<usize>(this.transport), offsetof<Transport>());
    store<i32>(at, registry.watchedFrames, WATCH);
    store<i32>(at, header.stateSize, IMAGE_SIZE);
    memory.copy(changetype<usize>(this.hanging.counts), changetype<usize>(this.midi.passed.counts), NOTE_SLOTS);
    const output = registry.midiOutput;
    if (output) output.$countHanging(this.hanging);
    memory.copy(at + NOTES, changetype<usize>(this.hanging.counts), NOTE_SLOTS);
    memory.copy(at + IMAGE, header.state, header.stateSize);
  }

  read(keepsState: bool, crossfades: bool): void {
    const at = header.handover;
    memory.copy(changetype<usize>(this.transport), at, offsetof<Transport>());
    this.transport.$jumped = true;
    registry.watchedFrames = load<i32>(at, WATCH);
    const output = registry.midiOutput;
    for (let slot = 0; output && slot < NOTE_SLOTS; slot++) {
      for (let n = <i32>load<u8>(at + slot, NOTES); n > 0; n--) output.$owe(slot);
    }
    const size = load<i32>(at, IMAGE_SIZE);
    if (keepsState && <u32>size <= <u32>header.stateCapacity) this.state.adopt(at + IMAGE, size);
    header.crossfading = i32(crossfades);
    this.waitsForLatency = true;
  }

  /** Fades the old instance's outputs, which lie `stride` apart from `data`, out of the block's. */
  crossfade(block: AudioBlock, data: usize, stride: usize): void {
    // The new instance is silent for its latency.
    if (this.waitsForLatency) this.fade.position = -header.latency;
    this.waitsForLatency = false;
    const amounts = this.fade.advance(block.frames, true);
    for (let c = 0; c < block.channels; c++) {
      const outgoing = this.outgoing.$pointAtMemory(data + c * stride, block.frames);
      blend(outgoing, block.output(c), amounts);
      block.output(c).copyFrom(outgoing);
    }
    header.crossfading = i32(this.fade.position < this.fade.length);
  }
}
