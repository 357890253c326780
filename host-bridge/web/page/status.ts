import type { Failure } from "../threads/failure.js";

/** What the server tells the page, whenever any of it changes. */
export interface BuildStatus {
  /** A digest of `sound.wasm`, the last good build without its editor. */
  sound?: string;
  /** A digest of `editor.wasm`, the last good build with its editor. */
  editor?: string;
  building?: "sound" | "editor";
  /** Why the newest source does not build. */
  problem?: Failure;
}
