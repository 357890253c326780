import type { Layout, PluginInfo } from "../../runtime/info.js";
import type { Lock } from "../lock-file.js";

export type PortRole = "input" | "sideChain" | "output" | FixedRole | "parameter";
type FixedRole = (typeof FIXED_ROLES)[number];

/** The ports that every plugin has between its audio and its parameters, in the order of `c-shim/plugin/plugin.h`. */
const FIXED_ROLES = ["eventsIn", "eventsOut", "enabled", "freewheel", "latency"] as const;

const FIXED_NAMES: Record<FixedRole, [symbol: string, name: string]> = {
  eventsIn: ["lv2_events_in", "Events In"],
  eventsOut: ["lv2_events_out", "Events Out"],
  enabled: ["lv2_enabled", "Enabled"],
  freewheel: ["lv2_freewheel", "Freewheel"],
  latency: ["lv2_latency", "Latency"],
};

/** A port. Its index is its place in the list. */
export interface Port {
  role: PortRole;
  symbol: string;
  name: string;
  /** The channel within its bus, or the parameter's place in `info.parameters`. */
  number: number;
}

function bus(role: PortRole, channels: number, symbol: string, name: string): Port[] {
  return Array.from({ length: channels }, (_, number) => ({
    role,
    symbol: `lv2_${symbol}_${number + 1}`,
    name: channels === 1 ? name : `${name} ${channels === 2 ? ["Left", "Right"][number] : number + 1}`,
    number,
  }));
}

/** Parameters come last, and in the lock's order, so that a later version can add some without moving any port. */
export function portsOf({ parameters }: PluginInfo, layout: Layout, lock?: Lock): Port[] {
  const numbers = new Map(parameters.map(({ id }, number) => [id, number]));
  const order = (lock ?? { parameters }).parameters.map(({ id }) => numbers.get(id)!);
  return [
    ...bus("input", layout.inputs, "in", "In"),
    ...bus("sideChain", layout.sideChain, "side_chain", "Side Chain"),
    ...bus("output", layout.outputs, "out", "Out"),
    ...FIXED_ROLES.map((role): Port => ({ role, symbol: FIXED_NAMES[role][0], name: FIXED_NAMES[role][1], number: 0 })),
    ...order.map((number): Port => ({
      role: "parameter",
      symbol: parameters[number].id,
      name: parameters[number].name,
      number,
    })),
  ];
}
