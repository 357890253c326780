import { EventKind } from "./abi.js";
import { type EditorHost, EditorInstance } from "./editor.js";
import type { PluginInstance } from "./plugin-instance.js";

/** An editor joined to a plugin that runs on the same thread. */
export class LinkedEditor {
  readonly editor: EditorInstance;

  /** `host` serves what the plugin does not: gestures, resizing and files. */
  constructor(
    module: WebAssembly.Module,
    readonly plugin: PluginInstance,
    scale = 1,
    host: EditorHost = {},
  ) {
    const setParam = (index: number, value: number): void => this.queue(() => plugin.setParameter(index, value));
    const sendEvents = (records: Uint8Array): void => this.queue(() => plugin.sendRecords(records));
    this.editor = new EditorInstance(module, { ...host, setParam, sendEvents }, scale);
    this.process(0);
  }

  /** Runs the plugin, and hands the editor its values and events. */
  process(frames: number): void {
    const { plugin, editor } = this;
    plugin.process(frames);
    const records: Uint8Array[] = [];
    plugin.readEvents((kind, _frame, _payload, record) => {
      if (kind !== EventKind.Midi) records.push(record.slice());
    });
    plugin.readings.forEach((value, index) => editor.setParam(index, value));
    for (const record of records) editor.receive(record);
  }

  private queue(send: () => boolean): void {
    if (send()) return;
    this.plugin.process(0);
    send();
  }
}
