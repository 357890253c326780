import { PlugwrightError } from "../runtime/errors.js";
import { type Layout, type PluginInfo, resolveLayout } from "../runtime/info.js";

/** One instance of a plugin, and what feeds it. */
export interface Route {
  layout: Layout;
  /** For each input, the channel that it takes. None where there is no audio to take. */
  inputs: number[];
  /** For each side-chain input, the channels whose mean it takes. */
  sideChain: number[][];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/** Chooses the instances of a plugin for audio of `channels`. Their outputs, in order, are the plugin's. */
export function planRoutes(info: PluginInfo, channels: number, sideChannels: number): Route[] {
  const fit = ({ sideChain }: Layout): number =>
    sideChannels === 0 ? 0 : sideChain === sideChannels ? 0 : sideChain > 0 ? 1 : 2;
  const layouts = info.layouts.map((layout) => resolveLayout(layout, channels || 2)).sort((a, b) => fit(a) - fit(b));
  const route = (layout: Layout, inputs: number[], own?: number): Route => ({
    layout,
    inputs,
    sideChain: upTo(sideChannels > 0 ? layout.sideChain : 0).map((input) => {
      if (own !== undefined && layout.sideChain === 1 && sideChannels === channels) return [own];
      if (layout.sideChain === sideChannels) return [input];
      if (layout.sideChain === 1 || sideChannels === 1) return upTo(sideChannels);
      throw new PlugwrightError(
        `${info.name} takes a side chain of ${layout.sideChain} channels or 1, not ${sideChannels}.`,
      );
    }),
  });

  const exact = layouts.find(({ inputs }) => inputs === channels);
  if (exact) return [route(exact, upTo(channels))];
  if (channels === 0) return [route(layouts[0], [])];
  const mono = layouts.find(({ inputs, outputs }) => inputs === 1 && outputs === 1);
  if (mono) return upTo(channels).map((channel) => route(mono, [channel], channel));
  const wider = layouts.find(({ inputs }) => inputs > 0);
  if (wider && channels === 1) return [route(wider, Array<number>(wider.inputs).fill(0))];
  // A MIDI effect lets audio pass.
  const silent = layouts.find(({ inputs, outputs }) => inputs === 0 && outputs === 0);
  if (silent) return [route(silent, [])];

  if (!wider)
    throw new PlugwrightError(`${info.name} has no audio input. Leave the input out, and give it MIDI or a duration.`);
  const counts = [...new Set(layouts.map(({ inputs }) => inputs))].join(" or ");
  throw new PlugwrightError(
    `${info.name} takes ${counts} channels, not ${channels}, and has no mono layout to run on each.`,
  );
}
