import { Channel } from "../dsp/channel";
import { EventKind, EventQueue } from "./events";
import { registry } from "./registry";

/** The most samples in one event. */
const BATCH: i32 = 1024;

/**
 * Samples on their way from the sound to the editor, for scopes and spectra. The plugin pushes, and its mirror in the
 * editor reads. While no editor is open, pushing does nothing. Samples that the host cannot carry are dropped.
 */
export class Feed {
  private $count: i64 = 0;
  /** @internal */
  $sampleRate: f32 = 48000;
  private $sent: i64 = 0;
  private readonly $index: i32 = registry.feeds.length;
  private readonly $ring: Channel;

  /** `history` is how many of the newest samples an editor can read. */
  constructor(history: i32 = 4096) {
    this.$ring = new Channel(max(history, 2 * BATCH));
    registry.assertOpen();
    registry.feeds.push(this);
  }

  /** How many samples have been pushed, or in an editor have arrived. An editor redraws when this has moved. */
  @inline get count(): i64 {
    return this.$count;
  }

  /** In an editor, the rate at which the plugin runs, once samples have arrived. */
  @inline get sampleRate(): f32 {
    return this.$sampleRate;
  }

  /** Whether an editor is open. Skip the work of making samples when none is. */
  @inline get isWatched(): bool {
    return registry.watchedFrames > 0;
  }

  /** [audio] Sends samples. */
  @inline push(samples: Channel): void {
    if (this.isWatched) this.$append(samples.data, samples.length);
  }

  /** [editor] Fills `target` with the newest samples, oldest first. It may be as long as the history. */
  read(target: Channel): void {
    assert(target.length <= this.$ring.length, "the feed's history is shorter than the channel");
    this.$copyOut(this.$count + this.$ring.length - target.length, target.data, target.length);
  }

  /** @internal Takes the payload of a `Feed` event: the sample rate, then samples. */
  $receive(payload: usize, floats: i32): void {
    if (floats < 1) return;
    this.$sampleRate = load<f32>(payload);
    this.$append(payload + 4, floats - 1);
  }

  private $append(samples: usize, frames: i32): void {
    const ring = this.$ring;
    for (let done = 0; done < frames;) {
      const at = <i32>(this.$count % ring.length);
      const piece = min(frames - done, ring.length - at);
      memory.copy(ring.data + (at << 2), samples + (done << 2), piece << 2);
      this.$count += piece;
      done += piece;
    }
  }

  /** @internal Moves unsent samples into events, when a batch is full or they are `due`. Keeps `reserve` bytes free. */
  $send(queue: EventQueue, frame: i32, due: bool, reserve: i32): void {
    this.$sent = max(this.$sent, this.$count - this.$ring.length);
    while (this.$count - this.$sent >= (due ? 1 : BATCH)) {
      const frames = <i32>min<i64>(this.$count - this.$sent, BATCH);
      if (queue.capacity - queue.size - (frames << 2) < reserve) return;
      const payload = queue.append(EventKind.Feed, this.$index, frame, (frames + 1) << 2);
      store<f32>(payload, this.$sampleRate);
      this.$copyOut(this.$sent, payload + 4, frames);
      this.$sent += frames;
    }
  }

  private $copyOut(position: i64, target: usize, frames: i32): void {
    const ring = this.$ring;
    const at = <i32>(position % ring.length);
    const first = min(frames, ring.length - at);
    memory.copy(target, ring.data + (at << 2), first << 2);
    memory.copy(target + (first << 2), ring.data, (frames - first) << 2);
  }
}
