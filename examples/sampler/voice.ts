import { Adsr, AudioBlock, Channel, Setup, Voice } from "plugwright/assembly";
import { Sound } from "./sound";

/** The interpolator rings for up to this many frames past the end of a recording. */
const RINGING_FRAMES = 2048;

/** One pass through the recording. */
class Playhead {
  note: i32 = 0;
  position: f64 = 0;
  readonly envelope: Adsr;
  private readonly levels: Channel;
  private readonly samples: Channel;

  constructor(
    private readonly sound: Sound,
    setup: Setup,
  ) {
    this.envelope = new Adsr(setup.sampleRate);
    this.levels = new Channel(setup.maxFrames);
    this.samples = new Channel(setup.maxFrames);
  }

  get isSounding(): bool {
    return this.envelope.isActive && this.position < this.sound.frames + RINGING_FRAMES;
  }

  /** A mono recording is read once for both sides. */
  addTo(block: AudioBlock): void {
    if (!this.isSounding) return;
    const sound = this.sound;
    const speed = sound.speedOf(this.note);
    const start = this.position;
    this.envelope.render(this.levels.resize(block.frames));
    this.samples.resize(block.frames);
    for (let c = 0; c < block.channels; c++) {
      if (c < sound.channels.length)
        this.position = sound.interpolator.read(sound.channels[c], start, speed, this.samples);
      block.output(c).addProduct(this.samples, this.levels);
    }
  }
}

/** A voice that is struck again, or stolen, fades its old playhead out while a new one starts. */
export class SamplerVoice extends Voice {
  private playing: Playhead;
  private fading: Playhead;

  constructor(
    private readonly sound: Sound,
    setup: Setup,
  ) {
    super();
    this.playing = new Playhead(sound, setup);
    this.fading = new Playhead(sound, setup);
  }

  isSounding(): bool {
    return this.playing.isSounding;
  }

  start(note: i32, velocity: i32): void {
    this.stop();
    const fresh = this.fading;
    this.fading = this.playing;
    this.playing = fresh;
    const force = <f32>velocity / 127;
    fresh.note = note;
    fresh.position = this.sound.start;
    fresh.envelope.reset();
    fresh.envelope.start(1 + this.sound.sensitivity * (force * force - 1));
  }

  slide(note: i32): void {
    this.playing.note = note;
  }

  release(): void {
    if (!this.sound.isOneShot) this.fadeOut();
  }

  fadeOut(): void {
    this.playing.envelope.release();
  }

  stop(): void {
    this.playing.envelope.stop();
  }

  reset(): void {
    this.playing.envelope.reset();
    this.fading.envelope.reset();
  }

  setEnvelope(attackMs: f32, decayMs: f32, sustain: f32, releaseMs: f32): void {
    this.playing.envelope.set(attackMs, decayMs, sustain, releaseMs);
    this.fading.envelope.set(attackMs, decayMs, sustain, releaseMs);
  }

  addTo(block: AudioBlock): void {
    this.playing.addTo(block);
    this.fading.addTo(block);
  }
}
