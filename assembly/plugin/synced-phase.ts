import { Channel } from "../dsp/channel";
import { Transport } from "./transport";

/** The part after the point, which is from 0 to 1 in a pre-roll too. */
@inline function wrapped(cycles: f64): f64 {
  return cycles - floor(cycles);
}

/** A phase from 0 to 1 for each frame of a block, to drive an LFO or a gate. It does not depend on block sizes. */
@final
export class SyncedPhase {
  private next: f64 = 0;

  constructor(private readonly transport: Transport) {}

  /** The phase at the frame after the last block. */
  get value(): f32 {
    return <f32>this.next;
  }

  reset(): void {
    this.next = 0;
  }

  /**
   * [audio] Fills `output`, one cycle in every `quarterNotes`. While the host plays, cycles count from the start of the
   * song, so the phase leaps when the host does. While it stands, the phase runs on at the tempo.
   */
  follow(quarterNotes: f64, output: Channel): void {
    assert(quarterNotes > 0, "a cycle must be longer than 0");
    const transport = this.transport;
    if (!transport.playing) return this.run(transport.tempo / (60 * quarterNotes), output);
    for (let i = 0; i < output.length; i++) output[i] = <f32>wrapped(transport.quarterNotesAt(i) / quarterNotes);
    this.next = wrapped(transport.quarterNotesAt(output.length) / quarterNotes);
  }

  /** [audio] Fills `output`, going on from where the phase is at a frequency of its own. */
  run(hz: f64, output: Channel): void {
    const step = hz / this.transport.$sampleRate;
    let phase = this.next;
    for (let i = 0; i < output.length; i++) {
      output[i] = <f32>phase;
      phase = wrapped(phase + step);
    }
    this.next = phase;
  }
}
