import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the whole run one temporary folder and removes it, since a test worker is ended without its exit handlers. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "pw-"));
  process.env.TMPDIR = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
