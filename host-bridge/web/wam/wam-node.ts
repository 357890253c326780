import type {
  WamEvent,
  WamParameterDataMap,
  WamParameterInfo,
  WamParameterInfoMap,
  WebAudioModule,
} from "@webaudiomodules/api/src/types.js";
import { PlugwrightError } from "../../runtime/errors.js";
import type { ParameterInfo } from "../../runtime/info.js";
import type { PluginModule } from "../../runtime/plugin-module.js";
import { parseState, stateToJson } from "../../state/index.js";
import type { ProcessorChannel } from "../node/channel.js";
import { pathsOf } from "../node/files.js";
import { PluginNode } from "../node/plugin-node.js";
import type { Notice } from "../threads/protocol.js";
import type { WamProcessor } from "../threads/wam-processor.js";

/** A JSON state, with each file that it names as a data URL: a host's project has no folder to keep them in. */
interface WamState {
  files?: Record<string, string>;
}

const TYPES = { float: "float", gain: "float", output: "float", int: "int", enum: "choice", bool: "boolean" } as const;

function toDataUrl(file: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(new Blob([file], { type: "application/octet-stream" }));
  });
}

/** The node as a Web Audio Modules host knows it. */
export class WamNode extends PluginNode {
  readonly groupId: string;
  readonly moduleId: string;
  readonly instanceId: string;
  private readonly processor = this.channel as unknown as ProcessorChannel<WamProcessor>;

  constructor(
    readonly module: WebAudioModule,
    plugin: PluginModule,
  ) {
    const { groupId, moduleId, instanceId } = module;
    super(module.audioContext, plugin, {}, { groupId, moduleId, instanceId });
    this.groupId = groupId;
    this.moduleId = moduleId;
    this.instanceId = instanceId;
  }

  async getParameterInfo(...ids: string[]): Promise<WamParameterInfoMap> {
    return this.mapParameters(ids, (parameter) => this.describe(parameter));
  }

  async getParameterValues(normalized = false, ...ids: string[]): Promise<WamParameterDataMap> {
    await this.settled();
    return this.mapParameters(ids, ({ id }) => {
      const value = this.getParameter(id);
      return { id, normalized, value: normalized ? this.plugin.toNormalized(id, value) : value };
    });
  }

  async setParameterValues(values: WamParameterDataMap): Promise<void> {
    for (const [key, { id = key, value, normalized }] of Object.entries(values)) {
      const index = this.info.parameters.findIndex((parameter) => parameter.id === id);
      if (index < 0 || !Number.isFinite(value)) continue;
      this.writeParameter(id, normalized ? this.plugin.fromNormalized(id, value) : value);
    }
    await this.settled();
  }

  async getState(): Promise<WamState> {
    const state = await this.saveState();
    const held = pathsOf(state).filter((path) => this.getFile(path));
    const files = await Promise.all(held.map(async (path) => [path, await toDataUrl(this.getFile(path)!)] as const));
    const saved = JSON.parse(stateToJson(state, this.plugin)) as WamState;
    return files.length > 0 ? { ...saved, files: Object.fromEntries(files) } : saved;
  }

  async setState(saved: WamState): Promise<void> {
    const { files = {}, ...rest } = saved;
    const state = parseState(JSON.stringify(rest), this.plugin);
    for (const [path, url] of Object.entries(files)) {
      // Any other URL would let a shared project make requests.
      if (!`${url}`.startsWith("data:")) throw new PlugwrightError(`The state's file ${path} is not a data URL.`);
      this.shelf.add(path, await (await fetch(url)).blob());
    }
    await this.restoreState(state);
  }

  async getCompensationDelay(): Promise<number> {
    await this.settled();
    return this.latency;
  }

  scheduleEvents(...events: WamEvent[]): void {
    this.processor.tell("scheduleEvents", ...events);
    this.settleIfIdle();
  }

  clearEvents(): void {
    this.cancelScheduled();
  }

  connectEvents(toId: string, output?: number): void {
    this.processor.tell("connectEvents", toId, output);
  }

  disconnectEvents(toId?: string, output?: number): void {
    this.processor.tell("disconnectEvents", toId, output);
  }

  /** Tells the host's listeners of an event. */
  announce(event: WamEvent): void {
    this.dispatchEvent(new CustomEvent(event.type, { detail: event, bubbles: true }));
  }

  protected override onNotice(notice: Notice): void {
    if (notice.type === "custom") this.announce(notice.value as WamEvent);
    else super.onNotice(notice);
  }

  /** Readings are left out, since WAM has no parameters that a host cannot set. */
  private mapParameters<Value>(ids: string[], map: (parameter: ParameterInfo) => Value): Record<string, Value> {
    const isWanted = ({ id, kind }: ParameterInfo): boolean => kind !== "output" && (!ids.length || ids.includes(id));
    return Object.fromEntries(
      this.info.parameters.flatMap((parameter) => (isWanted(parameter) ? [[parameter.id, map(parameter)]] : [])),
    );
  }

  private describe(parameter: ParameterInfo): WamParameterInfo {
    const { id, name, kind, initial, min, max, unit, labels = [] } = parameter;
    const normalize = (value: number): number => this.plugin.toNormalized(id, value);
    // WAM's own curve is x^(1.5^-exponent). For hosts that apply it themselves, it meets the plugin's in the middle.
    const middle = (this.plugin.fromNormalized(id, 0.5) - min) / (max - min);
    const exponent = parameter.scale === "linear" ? 0 : Math.log(-Math.log2(middle)) / Math.log(1.5);
    const type = TYPES[kind];
    const info = { id, label: name, type, defaultValue: initial, minValue: min, maxValue: max, units: unit, exponent };
    const methods = {
      normalize,
      denormalize: (position: number) => this.plugin.fromNormalized(id, position),
      valueString: (value: number) => this.plugin.toText(id, value),
    };
    // With the methods on the prototype, a host can still post the description to its own worklet.
    return Object.assign(Object.create(methods) as typeof methods, info, {
      discreteStep: type === "float" ? 0 : 1,
      choices: labels,
    });
  }
}
