// Every block of the library behind one interface: a signal and a control signal in, a signal out. rig.ts drives it.
import {
  Adsr,
  AllPassDelay,
  Biquad,
  BiquadCascade,
  Channel,
  CombFilter,
  CompressorCurve,
  CrossfadeDelay,
  Crossover,
  DcBlocker,
  DelayLine,
  FeedbackDelayNetwork,
  Lfo,
  Noise,
  OnePole,
  Oscillator,
  PeakFollower,
  Ramp,
  RingBuffer,
  RmsFollower,
  StateVariableFilter,
  VoiceFilters,
} from "../../../assembly/dsp";

const MAX_FRAMES = 512;
const input = new Channel(MAX_FRAMES);
const control = new Channel(MAX_FRAMES);
const output = new Channel(MAX_FRAMES);
const spare = new Channel(MAX_FRAMES);
const settings = new Channel(64);
let rate: f32 = 48000;

function setting(index: i32): f32 {
  return settings[index];
}

function whole(index: i32): i32 {
  return <i32>settings[index];
}

abstract class Unit {
  abstract block(): void;
  /** The per-sample form, where there is one. */
  sample(_x: f32, _control: f32): f32 {
    return unreachable();
  }
  reset(): void {}
  /** Takes the settings again, between blocks. */
  change(): void {}
  responseDb(_hz: f32): f32 {
    return unreachable();
  }
}

/** A block with `process`, `next` and `reset`. */
class Effect<T> extends Unit {
  constructor(readonly it: T) {
    super();
  }
  block(): void {
    this.it.process(input, output);
  }
  sample(x: f32, _control: f32): f32 {
    return this.it.next(x);
  }
  reset(): void {
    this.it.reset();
  }
}

class Drawn<T> extends Effect<T> {
  responseDb(hz: f32): f32 {
    return this.it.responseDb(hz);
  }
}

/** A block with `render`, `next` and `reset`. */
class Source<T> extends Unit {
  constructor(readonly it: T) {
    super();
  }
  block(): void {
    this.it.render(output);
  }
  sample(_x: f32, _control: f32): f32 {
    return this.it.next();
  }
  reset(): void {
    this.it.reset();
  }
}

class Switched extends Drawn<Biquad> {
  change(): void {
    this.it.enabled = whole(0) != 0;
  }
}

class Cascade extends Drawn<BiquadCascade> {
  change(): void {
    this.it.section(whole(0)).enabled = whole(1) != 0;
  }
}

class Swept extends Effect<StateVariableFilter> {
  block(): void {
    this.it.processModulated(input, control, output);
  }
}

/** Voice 6 of 7 is heard, and voice 5 plays the control signal beside it. */
class Voiced extends Unit {
  it: VoiceFilters = new VoiceFilters(rate, 7, MAX_FRAMES);
  constructor() {
    super();
    this.it.design(whole(0), setting(2), setting(3));
  }
  block(): void {
    this.it.samples(5).copyFrom(control);
    this.it.samples(6).copyFrom(input);
    this.it.cutoffOctaves(5).resize(input.length).fill(9);
    this.it.cutoffOctaves(6).setLog2(control);
    this.it.process(input.length, 0b1100000);
    output.copyFrom(this.it.samples(6));
  }
  reset(): void {
    this.it.reset();
  }
}

class Redesigned extends Drawn<StateVariableFilter> {
  reset(): void {
    this.it.reset();
    this.it.design(this.first[0] as i32, this.first[1], this.first[2], this.first[3]);
  }
  first: f32[] = [setting(0), setting(1), setting(2), setting(3)];
  change(): void {
    this.it.design(whole(0), setting(1), setting(2), setting(3));
  }
}

class Split extends Unit {
  it: Crossover = new Crossover(rate, setting(0));
  band: i32 = whole(1);
  block(): void {
    output.copyFrom(input);
    this.it.process(output, this.band ? spare : output, this.band ? output : spare);
  }
  reset(): void {
    this.it.reset();
  }
}

/** The control signal is the delay. The ways are: read, readWhole, echo, readAhead. */
class Delay extends Unit {
  it: DelayLine = new DelayLine(whole(2), MAX_FRAMES);
  way: i32 = whole(0);
  feedback: f32 = setting(3);
  constructor() {
    super();
    this.it.interpolation = whole(1);
  }
  block(): void {
    const line = this.it;
    spare.fill(this.feedback);
    if (this.way < 2) line.write(input);
    if (this.way == 0) line.read(control, output);
    if (this.way == 1) line.readWhole(<i32>control[0], output);
    if (this.way == 2) line.echo(input, control, spare, output);
    if (this.way == 3) {
      line.readAhead(control, output);
      spare.multiply(output);
      spare.add(input);
      line.write(spare);
    }
  }
  sample(x: f32, delay: f32): f32 {
    const echo = this.it.tap(delay);
    this.it.push(echo * this.feedback + x);
    return echo;
  }
  reset(): void {
    this.it.reset();
  }
}

class Faded extends Unit {
  it: CrossfadeDelay = new CrossfadeDelay(whole(1), MAX_FRAMES, whole(2));
  initial: i32 = whole(0);
  block(): void {
    this.it.process(input, output);
  }
  reset(): void {
    this.it.delayFrames = this.initial;
    this.it.reset();
  }
  change(): void {
    this.it.delayFrames = whole(0);
  }
}

/** A queue that starts with some silence in it. */
class Queue extends Unit {
  it: RingBuffer = new RingBuffer(whole(0));
  lead: i32 = whole(1);
  block(): void {
    this.it.write(input);
    this.it.read(output);
  }
  sample(x: f32, _control: f32): f32 {
    this.it.push(x);
    return this.it.shift();
  }
  reset(): void {
    this.it.reset();
    for (let i = 0; i < this.lead; i++) this.it.push(0);
  }
}

/** The control signal is the right input. */
class Network extends Unit {
  it: FeedbackDelayNetwork = new FeedbackDelayNetwork(rate);
  side: i32 = whole(0);
  constructor() {
    super();
    this.change();
  }
  block(): void {
    this.it.process(input, control, this.side ? spare : output, this.side ? output : spare);
  }
  reset(): void {
    this.it.reset();
  }
  change(): void {
    this.it.decaySeconds = setting(1);
    this.it.sizeMs = setting(2);
    this.it.trebleDecay = setting(3);
    this.it.dampingHz = setting(4);
    this.it.modulationMs = setting(5);
  }
}

class Bent extends Source<Oscillator> {
  block(): void {
    this.it.renderModulated(control, output);
  }
}

class Envelope extends Source<Adsr> {
  change(): void {
    if (whole(0) == 0) this.it.set(setting(1), setting(2), setting(3), setting(4));
    if (whole(0) == 1) this.it.start(setting(1));
    if (whole(0) == 2) this.it.release();
    if (whole(0) == 3) this.it.stop();
  }
}

class Glide extends Unit {
  it: Ramp = new Ramp();
  block(): void {
    this.it.render(output);
  }
  sample(_x: f32, _control: f32): f32 {
    return this.it.next();
  }
  reset(): void {
    this.it.jumpTo(0);
  }
  change(): void {
    this.it.glideTo(setting(0), whole(1));
  }
}

class Curve extends Unit {
  it: CompressorCurve = new CompressorCurve();
  constructor() {
    super();
    this.it.thresholdDb = setting(0);
    this.it.ratio = setting(1);
    this.it.kneeDb = setting(2);
  }
  block(): void {
    this.it.process(input, output);
  }
  sample(x: f32, _control: f32): f32 {
    return this.it.reductionDb(x);
  }
}

function cascade(): Unit {
  const it = new BiquadCascade(rate, whole(0));
  for (let i = 0; i < it.length; i++)
    it.section(i).design(whole(4 * i + 1), setting(4 * i + 2), setting(4 * i + 3), setting(4 * i + 4));
  return new Cascade(it);
}

function stateVariable(): StateVariableFilter {
  return new StateVariableFilter(rate).design(whole(0), setting(1), setting(2), setting(3));
}

function onePole(): Unit {
  const it = new OnePole(rate);
  if (whole(0)) it.setHighPass(setting(1));
  else it.setLowPass(setting(1));
  return new Effect<OnePole>(it);
}

function oscillator(): Oscillator {
  const it = new Oscillator(rate);
  it.waveform = whole(0);
  it.frequency = setting(1);
  it.pulseWidth = setting(2);
  return it;
}

function lfo(): Unit {
  const it = new Lfo(rate, whole(2));
  it.shape = whole(0);
  it.frequency = setting(1);
  return new Source<Lfo>(it);
}

/** In the order of KINDS in rig.ts. */
const makers: (() => Unit)[] = [
  (): Unit => new Switched(new Biquad(rate).design(whole(0), setting(1), setting(2), setting(3))),
  cascade,
  (): Unit => new Redesigned(stateVariable()),
  (): Unit => new Swept(stateVariable()),
  onePole,
  (): Unit => new Effect<DcBlocker>(new DcBlocker(rate)),
  (): Unit => new Split(),
  (): Unit => new Delay(),
  (): Unit => new Effect<CombFilter>(new CombFilter(whole(0), setting(1))),
  (): Unit => new Effect<AllPassDelay>(new AllPassDelay(whole(0), setting(1))),
  (): Unit => new Queue(),
  (): Unit => new Network(),
  (): Unit => new Source<Oscillator>(oscillator()),
  (): Unit => new Bent(oscillator()),
  lfo,
  (): Unit => new Source<Noise>(new Noise(whole(0))),
  (): Unit => new Envelope(new Adsr(rate)),
  (): Unit => new Glide(),
  (): Unit => new Effect<PeakFollower>(new PeakFollower(rate, setting(0), setting(1))),
  (): Unit => new Effect<RmsFollower>(new RmsFollower(rate, setting(0))),
  (): Unit => new Curve(),
  (): Unit => new Faded(),
  (): Unit => new Voiced(),
];

let unit: Unit = new Glide();

export function address(index: i32): usize {
  return [input, control, output, settings][index].data;
}

export function make(kind: i32, sampleRate: f32): void {
  rate = sampleRate;
  unit = makers[kind]();
  unit.reset();
  __collect();
}

export function run(frames: i32, bySample: bool): void {
  input.resize(frames);
  control.resize(frames);
  output.resize(frames);
  spare.resize(frames);
  if (!bySample) unit.block();
  else for (let i = 0; i < frames; i++) output[i] = unit.sample(input[i], control[i]);
}

export function change(): void {
  unit.change();
}

export function reset(): void {
  unit.reset();
}

export function responseDb(hz: f32): f32 {
  return unit.responseDb(hz);
}

export function ringSeconds(): f32 {
  return (<Cascade>unit).it.ringSeconds;
}
