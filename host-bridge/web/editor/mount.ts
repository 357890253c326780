import type { PluginNode } from "../node/plugin-node.js";
import { type EditorOptions, EditorView } from "./view.js";

export type { EditorOptions };

/** An editor on a page. */
export interface MountedEditor {
  /** What was added to the page. It is as wide as the editor, or as its parent if that is narrower. */
  readonly element: HTMLElement;
  readonly canvas: HTMLCanvasElement;
  /** Closes the editor and removes its element. The node plays on. */
  close(): void;
}

/** Appends a node's editor to `parent`. A plugin without an editor gets plain form controls. */
export async function mountEditor(node: PluginNode, parent: Element, options?: EditorOptions): Promise<MountedEditor> {
  const view = new EditorView(node, options);
  parent.append(view.element);
  await view.show(node.plugin).catch((error: unknown) => {
    view.close();
    throw error;
  });
  return view;
}
