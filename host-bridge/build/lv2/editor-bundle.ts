import { EditorInstance } from "../../runtime/editor.js";
import { EVENTS_URI, stateKeyPrefix } from "../../state/lv2-names.js";
import { iri, literal, node, resource, turtleDocument } from "../../state/turtle-syntax.js";
import type { BundleContext, BundlePart } from "./bundle-part.js";
import { cString } from "./config.js";
import type { PortRole } from "./ports.js";
import { linkNative, usersFlags } from "../native.js";

function editorUri({ built }: BundleContext): string {
  return `${built.info.uri}#editor`;
}

/** An editor is large, and its hot loops are vector code already: -O1 compiles it much sooner and draws as fast. */
export function editorFlags(given = usersFlags()): string[] {
  return ["-O1", ...given];
}

/** The editor as part of a bundle: an X11UI in a binary of its own. */
export async function editorBundlePart(context: BundleContext): Promise<BundlePart> {
  const wasm = context.built.editor;
  if (!wasm) return { files: {}, manifest: [] };
  const binary = await linkNative({
    wasm,
    shimFolders: ["editor"],
    generated: { "editor-plugin.h": editorHeader(context) },
    exported: ["lv2ui_descriptor"],
    libraries: ["X11"],
    ...context.native,
    flags: editorFlags(context.native.flags),
  });
  const { minWidth, minHeight, maxWidth, maxHeight } = new EditorInstance(await WebAssembly.compile(wasm)).status;
  const uri = iri(editorUri(context));
  return {
    files: { "editor.so": binary, "editor.ttl": editorTurtle(context, minWidth < maxWidth || minHeight < maxHeight) },
    manifest: [
      resource(uri, [
        ["a", "ui:X11UI"],
        ["ui:binary", "<editor.so>"],
        ["rdfs:seeAlso", "<editor.ttl>"],
      ]),
    ],
    statements: [["ui:ui", uri]],
  };
}

function editorTurtle(context: BundleContext, isResizable: boolean): string {
  const features = ["urid:map", "log:log", "opts:options", "ui:parent", "ui:touch", "ui:requestValue"];
  const notifications = context.variants.flatMap(({ uri, ports }) =>
    ports
      .filter(({ role }) => role === "eventsOut")
      .map(({ symbol }) =>
        node([
          ["ui:plugin", iri(uri)],
          ["lv2:symbol", literal(symbol)],
          ["ui:protocol", "atom:eventTransfer"],
        ]),
      ),
  );
  return turtleDocument([
    resource(iri(editorUri(context)), [
      ["lv2:requiredFeature", "ui:idleInterface"],
      // Ardour looks for noUserResize among the optional features only.
      ["lv2:optionalFeature", [...features, ...(isResizable ? [] : ["ui:noUserResize"])]],
      ["lv2:extensionData", ["ui:idleInterface", "ui:showInterface", "opts:interface"]],
      ["opts:supportedOption", ["ui:scaleFactor", "ui:windowTitle"]],
      ["ui:portNotification", notifications],
    ]),
  ]);
}

/** `editor-plugin.h`, which tells the shim of this plugin. */
export function editorHeader(context: BundleContext): string {
  const { info } = context.built;
  const layouts = context.variants.map(({ uri, ports }) => {
    const index = (wanted: PortRole): number => ports.findIndex(({ role }) => role === wanted);
    return `{${cString(uri)}, ${ports.length - info.parameters.length}, ${index("eventsIn")}, ${index("eventsOut")}}`;
  });
  const params = context.variants[0].ports.filter(({ role }) => role === "parameter").map(({ number }) => number);
  // C has no empty arrays.
  const list = (entries: (string | number)[]): string => [...entries, 0].join(", ");
  return `#define PW_EDITOR_URI ${cString(editorUri(context))}
#define PW_PLUGIN_NAME ${cString(info.name)}
#define PW_RECORDS_URI ${cString(EVENTS_URI)}
#define PW_EDITOR_LAYOUTS ${layouts.join(", ")}
#define PW_PROPERTY_URIS ${list(info.properties.map(({ id }) => cString(stateKeyPrefix(info.uri) + id)))}
#define PW_PORT_PARAMS ${list(params)}
#define PW_PARAM_OFFSETS ${list(info.parameters.map((_, index) => params.indexOf(index)))}
#define PW_PARAM_COUNT ${info.parameters.length}U
`;
}
