// The page's small building blocks.
import type { PluginInfo } from "../../runtime/info.js";
import { h } from "../dom.js";
import type { PluginNode } from "../node/plugin-node.js";

export function panel(title: string, ...children: (Node | string | false)[]): HTMLElement {
  return h("section", { class: "panel", "aria-label": title }, h("h2", {}, title), ...children);
}

export function field(label: string, control: HTMLElement): HTMLElement {
  control.setAttribute("aria-label", label);
  return h("label", { class: "field" }, h("span", {}, label), control);
}

export function choice(names: string[], choose: (name: string) => unknown): HTMLSelectElement {
  const select: HTMLSelectElement = h("select", { onchange: () => choose(select.value) }, ...names.map(option));
  return select;
}

export function option(name: string): HTMLOptionElement {
  return h("option", { value: name }, name);
}

function setPressed(button: HTMLElement, isPressed: boolean): void {
  button.setAttribute("aria-pressed", `${isPressed}`);
}

export function toggle(label: string, change: (isOn: boolean) => void): HTMLButtonElement {
  const button = h("button", { "aria-pressed": "false" }, label);
  button.onclick = () => {
    const isOn = button.getAttribute("aria-pressed") !== "true";
    setPressed(button, isOn);
    change(isOn);
  };
  return button;
}

/** Buttons of which one is pressed, at first the first. */
export function segments(label: string, names: string[], choose: (index: number) => unknown): HTMLElement {
  const buttons = names.map((name, index) => {
    const onclick = (): void => {
      buttons.forEach((button, i) => setPressed(button, i === index));
      choose(index);
    };
    return h("button", { "aria-pressed": `${index === 0}`, onclick }, name);
  });
  return h("div", { class: "segments", role: "group", "aria-label": label }, ...buttons);
}

/** Calls `show` now, and whenever a new build changes what `pick` takes from the plugin's description. */
export function follow<Part>(node: PluginNode, pick: (info: PluginInfo) => Part, show: (part: Part) => void): void {
  let shown: string | undefined;
  const update = (): void => {
    const part = pick(node.info);
    if (JSON.stringify(part) === shown) return;
    shown = JSON.stringify(part);
    show(part);
  };
  node.on("swap", update);
  update();
}

export function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
