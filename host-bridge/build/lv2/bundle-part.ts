import type { Variant } from "../../state/lv2-names.js";
import type { Statement } from "../../state/turtle-syntax.js";
import type { BuiltModule } from "../module.js";
import type { LinkRequest } from "../native.js";
import type { Project } from "../project.js";
import type { Port } from "./ports.js";

/** How to compile a bundle's binaries. */
export type NativeOptions = Pick<LinkRequest, "compiler" | "flags" | "keepSymbols">;

/** What each part of a bundle is made from. */
export interface BundleContext {
  project: Project;
  built: BuiltModule;
  variants: (Variant & { ports: Port[] })[];
  native: NativeOptions;
  /** From the lock file. Each raises LV2's minor version. */
  portAdditions: number;
}

/** What one part adds to a bundle. */
export interface BundlePart {
  /** By their path in the bundle. */
  files: Record<string, string | Uint8Array>;
  /** Resources for manifest.ttl. */
  manifest: string[];
  /** More statements about each of the plugin's variants. */
  statements?: Statement[];
}
