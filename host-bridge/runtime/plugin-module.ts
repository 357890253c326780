import { ABI_VERSION, type DspExports, SECTIONS } from "./abi.js";
import { PlugwrightError } from "./errors.js";
import { type PluginInfo, shortestFloat } from "./info.js";
import { type Instance, instantiate } from "./instantiate.js";
import { explainTrap } from "./traps.js";
import { decodeUtf8 } from "./utf8.js";

/** The content of the "plugwright" section. */
export interface Manifest {
  abi: number;
  info: PluginInfo;
}

/** A manifest as JSON. Bytes become arrays of numbers. */
export function encodeManifest(manifest: Manifest): string {
  return JSON.stringify(manifest, (_, value: unknown) => (value instanceof Uint8Array ? [...value] : value));
}

function decodeManifest(text: string): Manifest {
  return JSON.parse(text, function (this: { type?: string }, key, value: unknown) {
    return key === "value" && this.type === "bytes" ? Uint8Array.from(value as number[]) : value;
  }) as Manifest;
}

/** A built plugin, ready to be instantiated any number of times. */
export class PluginModule {
  readonly info: PluginInfo;
  private converter: Instance<DspExports> | undefined;

  /** @internal `source` names the plugin in messages. `info` is for the build, which has yet to write the manifest. */
  constructor(
    /** @internal Can be posted to a worker or a worklet. */
    readonly wasm: WebAssembly.Module,
    source = "The module",
    info?: PluginInfo,
  ) {
    this.info = info ?? this.readManifest(source);
  }

  /** @internal */
  static async fromBytes(bytes: Uint8Array, source = "The module"): Promise<PluginModule> {
    const wasm = await WebAssembly.compile(bytes as Uint8Array<ArrayBuffer>).catch((error: Error) => {
      throw new PlugwrightError(`${source} is not a Plugwright plugin, nor valid WebAssembly. ${error.message}`);
    });
    return new PluginModule(wasm, source);
  }

  /** @internal The editor's module, if there is one. */
  get editorBytes(): Uint8Array<ArrayBuffer> | undefined {
    return this.section(SECTIONS.editor);
  }

  /** A parameter's value as people read it, such as "-6.0 dB". */
  toText(id: string, value: number): string {
    return this.convert(id, ({ exports, heap }, index) => heap.__getString(exports.parameterToText(index, value)));
  }

  /** The value that a text stands for, which may be out of range; or NaN. */
  fromText(id: string, text: string): number {
    return shortestFloat(
      this.convert(id, ({ exports, heap }, index) => exports.parameterFromText(index, heap.__newString(`${text}`))),
    );
  }

  /** A value's position from 0 to 1, as on a knob. */
  toNormalized(id: string, value: number): number {
    return this.convert(id, ({ exports }, index) => exports.parameterToNormalized(index, value));
  }

  /** The legal value at a position from 0 to 1. */
  fromNormalized(id: string, position: number): number {
    return shortestFloat(this.convert(id, ({ exports }, index) => exports.parameterFromNormalized(index, position)));
  }

  /** @internal A new instance with its plugin constructed. */
  create(): Instance<DspExports> {
    try {
      const instance = instantiate<DspExports>(this.wasm);
      instance.exports.create();
      return instance;
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** @internal What to throw for an error that came out of an instance. */
  explain(error: unknown): unknown {
    return explainTrap(error, this.wasm);
  }

  private convert<Result>(id: string, call: (instance: Instance<DspExports>, index: number) => Result): Result {
    const index = this.info.parameters.findIndex((parameter) => parameter.id === id);
    if (index < 0) throw new PlugwrightError(`${this.info.name} has no parameter ${JSON.stringify(id)}.`);
    const instance = (this.converter ??= this.create());
    try {
      const result = call(instance, index);
      if (typeof result === "string") instance.heap.__collect();
      return result;
    } catch (error) {
      this.converter = undefined;
      throw this.explain(error);
    }
  }

  private section(name: string): Uint8Array<ArrayBuffer> | undefined {
    const [found] = WebAssembly.Module.customSections(this.wasm, name);
    return found && new Uint8Array(found);
  }

  private readManifest(source: string): PluginInfo {
    const bytes = this.section(SECTIONS.manifest);
    if (!bytes) throw new PlugwrightError(`${source} is WebAssembly, but not a Plugwright plugin.`);
    let manifest: Manifest | undefined;
    try {
      manifest = decodeManifest(decodeUtf8(bytes));
    } catch {
      // Reported below.
    }
    if (manifest && manifest.abi > ABI_VERSION) {
      throw new PlugwrightError(
        `${source} was built for ABI ${manifest.abi}, and this Plugwright knows ABI ${ABI_VERSION}. Update Plugwright.`,
      );
    }
    if (!Array.isArray(manifest?.info?.parameters)) throw new PlugwrightError(`${source} has a damaged manifest.`);
    return manifest.info;
  }
}
