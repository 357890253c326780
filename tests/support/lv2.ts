// Drives the lilv host of tests/hosts/lilv-host. Unless it is sanitized, that host ends with an error when run() or
// connect_port() allocates, locks or makes a system call. Its audio threads have 128 KiB of stack.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cached, digest } from "../../host-bridge/build/cache.js";
import { sdkRoot } from "../../host-bridge/build/sdk.js";
import { scratchFolder } from "../../scripts/kernel.js";
import { ATOM, type Atom, atom, MIDI_EVENT, objectAtom, PATCH, readObject, TIME, words } from "./atoms.js";
import { SANITIZER_FLAGS, type Sanitizer } from "./bundles.js";

const hosts = new Map();

async function compileHost(sanitizer?: Sanitizer) {
  const folder = join(sdkRoot, "tests/hosts/lilv-host");
  const files = readdirSync(folder).map((name) => join(folder, name));
  const flags = [
    "-D_GNU_SOURCE",
    "-g",
    "-rdynamic",
    "-I/usr/include/lilv-0",
    ...(sanitizer ? ["-DSANITIZED", ...SANITIZER_FLAGS[sanitizer]] : ["-O1"]),
  ];
  const path = join(scratchFolder(), "lilv-host");
  const bytes = await cached(digest(flags.join(), ...files.map((file) => readFileSync(file))), async () => {
    execFileSync("gcc", [...flags, ...files.filter((file) => file.endsWith(".c")), "-llilv-0", "-o", path]);
    return readFileSync(path);
  });
  writeFileSync(path, bytes, { mode: 0o755 });
  return path;
}

type Flag =
  /** Outputs share the inputs' buffers, in the same order or reversed. */
  | "in-place"
  | "crossed"
  /** Ports are connected to NULL. */
  | "no-inputs"
  | "no-controls"
  /** As in lv2apply. */
  | "no-features"
  | "no-worker"
  /** The worker only works on `work()`, instead of after every run. */
  | "manual-work"
  /** The event output holds 128 bytes, as in lv2lint. */
  | "small-output";

/** A script for the host. Commands apply to the instance that was last opened or chosen. `finish` runs it. */
export class Lv2Session {
  private lines: string[] = [];
  private uris: string[] = [];
  private folder = scratchFolder();
  private count = 0;

  /** Bundles come from `bundleOf`. If they are sanitized, so is the host. */
  constructor(private bundles: { lv2Path: string; sanitizer?: Sanitizer }[]) {}

  /** A URI's number. */
  map = (uri: string) => this.uris.indexOf(uri) + 1 || this.uris.push(uri);

  /** Any command of the host's main.c. */
  command(...parts: (string | number)[]) {
    this.lines.push(parts.join("\t"));
    return this;
  }

  /** `input` has every audio input, the side chain last. It is silent after its end. */
  open(uri: string, { rate = 48000, flags = [] as Flag[], input = [] as Float32Array[], activate = true } = {}) {
    const path = join(this.folder, `in${this.count++}`);
    const length = input.length * (input[0]?.length ?? 0);
    const bits = input.map((channel) => new Int32Array(channel.buffer, channel.byteOffset, channel.length));
    writeFileSync(
      path,
      Int32Array.from({ length }, (_, i) => bits[i % input.length][Math.floor(i / input.length)]),
    );
    this.command("open", uri, rate, flags.join()).command("input", path);
    return activate ? this.command("activate") : this;
  }

  use(instance: number) {
    return this.command("use", instance);
  }

  /** Control ports, by symbol. */
  set(values: Record<string, number>) {
    for (const [symbol, value] of Object.entries(values))
      this.command("set", symbol, atom.float(value).body.readUInt32LE());
    return this;
  }

  /** Adds a control port's value to `values`. */
  get(symbol: string) {
    return this.command("get", symbol);
  }

  /** Events are at frames since the instance was opened, and must be added in that order. */
  event(frame: number, { type, body }: Atom) {
    return this.command("event", frame, type, body.toString("hex"));
  }

  midi(frame: number, bytes: ArrayLike<number>) {
    return this.event(frame, atom.midi(bytes));
  }

  /** A time:Position, such as `{ speed: atom.float(1) }`. */
  position(frame: number, fields: Record<string, Atom>, type?: string) {
    const properties = Object.fromEntries(Object.entries(fields).map(([name, value]) => [TIME + name, value]));
    return this.event(frame, objectAtom(this.map, `${TIME}Position`, properties, type));
  }

  /** A patch:Set; or without a value, a patch:Get. */
  patch(frame: number, key?: string, value?: Atom) {
    const properties = {
      ...(key && { [`${PATCH}property`]: { type: `${ATOM}URID`, body: words(this.map(key)) } }),
      ...(value && { [`${PATCH}value`]: value }),
    };
    return this.event(frame, objectAtom(this.map, PATCH + (value ? "Set" : "Get"), properties));
  }

  /** Calls run() with each length, on a thread of its own. */
  run(...sizes: number[]) {
    return this.start(sizes).command("join");
  }

  /** Like `run`, but goes on at once. Without sizes, it runs unrecorded until the command "join". */
  start(sizes: number[] = []) {
    return this.command("start", sizes.join(" "));
  }

  reactivate() {
    return this.command("deactivate").command("activate");
  }

  /** Writes `folder`/state.ttl through lilv. */
  save(folder: string) {
    return this.command("save", folder);
  }

  /** Loads a state file or a preset's URI through lilv. */
  restore(pathOrUri: string) {
    return this.command("restore", pathOrUri);
  }

  /** Adds what save() stores to `dumps`. */
  dump() {
    return this.command("dump");
  }

  /** Calls restore() with this dictionary. */
  restoreEntries(entries: Record<string, Atom>) {
    for (const [key, { type, body }] of Object.entries(entries)) this.command("entry", key, type, body.toString("hex"));
    return this.command("restore-entries");
  }

  /** Throws if the host fails, crashes or a sanitizer speaks. `output`, `midi` and `objects` are the first instance's. */
  async finish(env = {}) {
    const { sanitizer } = this.bundles[0];
    if (!hosts.has(sanitizer)) hosts.set(sanitizer, compileHost(sanitizer));
    const outputs = Array.from({ length: this.count }, (_, i) => join(this.folder, `out${i}`));
    outputs.forEach((path, i) => this.use(i).command("output", path));
    // gcc 12's sanitizers cannot cope with the address randomisation of newer kernels.
    const [program, ...args] = [...(sanitizer ? ["setarch", "-R"] : []), await hosts.get(sanitizer)];
    const { status, signal, stdout, stderr } = spawnSync(program, args, {
      input: [...this.uris.map((uri) => `map\t${uri}`), ...this.lines, ""].join("\n"),
      env: { ...process.env, LV2_PATH: this.bundles.map(({ lv2Path }) => lv2Path).join(":"), ...env },
      encoding: "utf8",
      maxBuffer: 1 << 28,
      timeout: 200_000,
    });
    if (status !== 0) throw new Error(`The host ended with ${signal ?? status}: ${stderr.slice(0, 6000)}`);
    const report = readReport(stdout, outputs);
    // Only a newer format is a reason to refuse a state.
    if (report.refusals !== report.log.filter((line) => line.includes("has format")).length)
      throw new Error("restore() failed");
    return { ...report, stderr };
  }
}

function readReport(stdout: string, outputPaths: string[]) {
  const rows = stdout.split("\n").map((line) => line.split("\t"));
  const of = (kind) => rows.filter((row) => row[0] === kind);
  const uris = new Map(of("urid").map(([, urid, uri]) => [Number(urid), uri]));
  const unmap = (urid) => uris.get(Number(urid))!;
  const toAtom = (type, hex): Atom => ({ type: unmap(type), body: Buffer.from(hex, "hex") });

  const outputs = of("opened").map(([, instance, , channels]) => {
    const samples = new Float32Array(new Uint8Array(readFileSync(outputPaths[Number(instance)])).buffer);
    return Array.from({ length: Number(channels) }, (_, c) => samples.filter((_, i) => i % Number(channels) === c));
  });
  const dumps: Record<string, Atom>[] = [];
  for (const [kind, key, type, hex] of rows) {
    if (kind === "dump") dumps.push({});
    if (kind === "entry") dumps.at(-1)![unmap(key)] = toAtom(type, hex);
  }
  const events = of("event")
    .filter(([, instance]) => instance === "0")
    .map(([, , frame, type, hex]) => ({ frame: Number(frame), ...toAtom(type, hex) }));
  return {
    outputs,
    output: outputs[0],
    events,
    midi: events.filter(({ type }) => type === MIDI_EVENT).map(({ frame, body }) => ({ frame, data: [...body] })),
    objects: events
      .filter(({ type }) => type === `${ATOM}Object`)
      .map(({ frame, body }) => ({ frame, ...readObject(unmap, body) })),
    values: of("value").map(([, bits]) => words(Number(bits)).readFloatLE()),
    log: of("log").map(([, , hex]) => Buffer.from(hex, "hex").toString().trimEnd()),
    processes: of("process").map(([, locale, signals]) => ({ locale, signals })),
    dumps,
    refusals: of("refused").length,
    unmap,
  };
}
