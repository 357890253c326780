/** A rectangle of pixels. It holds `left` and `top` but not `right` and `bottom`. */
export interface PixelRect {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** The editor's picture, the same before the raw layer, or one of the three maps. */
export type EditorImageKind = "frame" | "lit" | "diffuse" | "depth" | "material";

/** A view of an image inside the editor. It is valid until the next call of the editor. */
export interface EditorImage {
  width: number;
  height: number;
  /** The bytes from one row to the next. */
  pitch: number;
  /** Red, green, blue and alpha; or for depth, 16 bits a pixel, little-endian. */
  bytes: Uint8Array<ArrayBuffer>;
}

/** Sizes are in pixels. */
export interface EditorStatus {
  width: number;
  height: number;
  minWidth: number;
  minHeight: number;
  maxWidth: number;
  maxHeight: number;
  /** Whether resizing magnifies, and so keeps the proportions. */
  keepsAspect: boolean;
  /** As CSS names it. */
  cursor: string;
  /** Whether an element has the focus, and so wants the keyboard. */
  hasFocus: boolean;
}

/** The modifier keys. A DOM event will do. */
export interface Modifiers {
  shiftKey?: boolean;
  ctrlKey?: boolean;
  metaKey?: boolean;
  altKey?: boolean;
}

/** What an editor asks of its host. Parameters and properties go by their index in the plugin's description. */
export interface EditorHost {
  beginGesture?(index: number): void;
  setParam?(index: number, value: number): void;
  endGesture?(index: number): void;
  /** Event records for the DSP. The bytes are the host's to keep. */
  sendEvents?(records: Uint8Array<ArrayBuffer>): void;
  /** The size or its limits changed. */
  resize?(status: EditorStatus): void;
  /** The user wants to pick a file. Without this, the editor shows its own browser if there is `listFolder`. */
  chooseFile?(index: number): void;
  /** Gives a folder's absolute path and its entries, those of folders with a final "/". "" asks for the home folder. */
  listFolder?(path: string): { path: string; names: string[] };
}
