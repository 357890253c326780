// Every parameter, property and preset as a labelled form control, for screen readers and plugins without an editor.
import type { ParameterInfo, PropertyInfo } from "../../runtime/info.js";
import type { PropertyValue } from "../../runtime/state.js";
import { h, pickFile, setText } from "../dom.js";
import type { PluginNode } from "../node/plugin-node.js";

/** A slider's positions. An arrow key moves it by a hundredth. */
const SLIDER_STEPS = 100;
const REFRESH_MS = 100;

export interface ControlsHost {
  setParameter(id: string, value: number): void;
  /** Runs what the user asked for, and reports it if it fails. */
  attempt(work: () => unknown): void;
}

export class Controls {
  readonly element = h("div", { class: "controls", role: "group" });
  private parameters: { shown: number; show(value: number): void }[] = [];
  private properties = new Map<string, (value: PropertyValue | undefined) => void>();
  private builtFor = "";
  private timer: ReturnType<typeof setTimeout> | undefined;
  private arePropertiesStale = true;

  constructor(
    private readonly node: PluginNode,
    private readonly host: ControlsHost,
    private readonly signal: AbortSignal,
  ) {
    node.on("swap", () => this.build(), signal);
    node.on("change", () => this.refreshSoon(), signal);
    node.on("propertychange", () => (this.arePropertiesStale = true), signal);
    this.build();
  }

  private build(): void {
    const { name, parameters, properties, presets } = this.node.info;
    const description = JSON.stringify([name, parameters, properties, presets.map((preset) => preset.name)]);
    // Building again would take the focus away.
    if (description !== this.builtFor) {
      this.builtFor = description;
      this.parameters = [];
      this.properties.clear();
      this.element.setAttribute("aria-label", `${name} controls`);
      this.element.replaceChildren(
        ...(presets.length > 1 ? [this.presetRow()] : []),
        ...parameters.map((parameter, index) => this.parameterRow(parameter, index)),
        ...properties.filter(({ type }) => type !== "bytes").map((property) => this.propertyRow(property)),
      );
    }
    for (const parameter of this.parameters) parameter.shown = NaN;
    this.refresh();
  }

  private refreshSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      if (!this.signal.aborted) this.refresh();
    }, REFRESH_MS);
  }

  private refresh(): void {
    this.parameters.forEach((parameter, index) => {
      const value = this.node.valueAt(index);
      if (value !== parameter.shown) parameter.show((parameter.shown = value));
    });
    if (!this.arePropertiesStale || this.properties.size === 0) return;
    this.arePropertiesStale = false;
    this.node.saveState().then(
      ({ properties }) => this.properties.forEach((show, id) => show(properties[id])),
      // The node was destroyed, and has nothing more to show.
      () => undefined,
    );
  }

  private row(id: string, name: string, control: HTMLElement, extra: HTMLElement = h("span")): HTMLElement {
    control.id = `control-${id}`;
    return h("div", { class: "row" }, h("label", { for: control.id }, name), control, extra);
  }

  private presetRow(): HTMLElement {
    const names = this.node.info.presets.map(({ name }) => name);
    const select = h("select", {}, ...names.map((name) => h("option", {}, name)));
    const onclick = (): void => this.host.attempt(() => this.node.loadPreset(names[select.selectedIndex]));
    return this.row("factory-preset", "Factory preset", select, h("button", { onclick }, "Load preset"));
  }

  private parameterRow({ id, name, kind, min, max, labels }: ParameterInfo, index: number): HTMLElement {
    const { node } = this;
    const text = (value: number): string => node.plugin.toText(id, value);
    const set = (value: number): void => {
      this.host.setParameter(id, value);
      this.refresh();
    };
    const shows = (show: (value: number) => void): void => void this.parameters.push({ shown: NaN, show });

    if (kind === "output") {
      // A reading that moves with the sound must not be read out at each change.
      const output = h("output", { "aria-live": "off" });
      shows((value) => setText(output, text(value)));
      return this.row(id, name, output);
    }
    if (kind === "bool") {
      const box: HTMLInputElement = h("input", { type: "checkbox", onchange: () => set(Number(box.checked)) });
      shows((value) => (box.checked = value !== 0));
      return this.row(id, name, box);
    }
    if (labels) {
      const options = labels.map((label) => h("option", {}, label));
      const select: HTMLSelectElement = h("select", { onchange: () => set(select.selectedIndex) }, ...options);
      shows((value) => (select.selectedIndex = value));
      return this.row(id, name, select);
    }

    const isWhole = kind === "int";
    const slider: HTMLInputElement = h("input", {
      type: "range",
      ...(isWhole ? { min, max } : { min: 0, max: SLIDER_STEPS }),
      oninput: () => set(isWhole ? +slider.value : node.plugin.fromNormalized(id, +slider.value / SLIDER_STEPS)),
    });
    const field = h("input", {
      type: "text",
      "aria-label": `${name}, as text`,
      onchange: () => {
        const value = node.plugin.fromText(id, field.value);
        if (!Number.isNaN(value)) set(Math.min(Math.max(value, min), max));
        field.value = text(node.valueAt(index));
      },
    });
    shows((value) => {
      slider.value = `${isWhole ? value : node.plugin.toNormalized(id, value) * SLIDER_STEPS}`;
      slider.setAttribute("aria-valuetext", (field.value = text(value)));
    });
    return this.row(id, name, slider, field);
  }

  private propertyRow(property: PropertyInfo): HTMLElement {
    const { id, name, type } = property;
    if (type === "path") {
      const { element, show } = fileControl(this.node, property, this.host.attempt);
      this.properties.set(id, show);
      return h("div", { class: "row" }, h("span", {}, name), element);
    }
    const input: HTMLInputElement = h("input", {
      type: type === "bool" ? "checkbox" : "text",
      onchange: () => this.host.attempt(() => this.node.setProperty(id, type === "bool" ? input.checked : input.value)),
    });
    this.properties.set(id, (held) => {
      if (type === "bool") input.checked = held?.value === true;
      else if (!input.matches(":focus")) input.value = `${held?.value ?? ""}`;
    });
    return this.row(id, name, input);
  }
}

/** A file property's present file, and buttons to choose another or none. */
export function fileControl(
  node: PluginNode,
  { id, name, extensions }: PropertyInfo,
  attempt: ControlsHost["attempt"],
): { element: HTMLElement; show(value: PropertyValue | undefined): void } {
  const shown = h("output", { "aria-label": name });
  const choose = (): void => pickFile(extensions, (file) => attempt(() => node.loadFile(id, file)));
  const clear = h("button", { "aria-label": `Clear ${name}`, onclick: () => node.setProperty(id, "") }, "Clear");
  const button = h("button", { "aria-label": `Choose ${name}`, onclick: choose }, "Choose…");
  return {
    element: h("div", { class: "file" }, shown, button, clear),
    show(held): void {
      const path = `${held?.value ?? ""}`;
      setText(shown, path ? `${path.replace(/^.*[/\\]/, "")}${node.getFile(path) ? "" : " (missing)"}` : "No file");
      clear.disabled = !path;
    },
  };
}
