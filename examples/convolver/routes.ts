import { Channel, Convolver, resample, Resampler, Setup } from "plugwright/assembly";

/** One channel of the response, between an input and an output. */
export class Route {
  readonly convolver: Convolver;
  /** The sum of the squares of the response as recorded. */
  readonly energy: f64;

  constructor(
    readonly input: i32,
    readonly output: i32,
    response: Channel,
    responseRate: f32,
    setup: Setup,
  ) {
    let energy = 0.0;
    for (let i = 0; i < response.length; i++) energy += <f64>response[i] * response[i];
    this.energy = energy;
    const resampled = resample(response, responseRate, setup.sampleRate);
    this.convolver = new Convolver(resampled.resize(min(resampled.length, Convolver.MAX_FRAMES)));
  }
}

/** Four channels are true stereo: left to left, left to right, right to left, right to right. A file that failed has no rate. */
export function routesOf(channels: Channel[], rate: f32, setup: Setup): Route[] {
  const routes: Route[] = [];
  if (!Resampler.accepts(rate, setup.sampleRate)) return routes;
  const isTrueStereo = channels.length == 4 && setup.outputChannels == 2;
  const count = isTrueStereo ? 4 : setup.outputChannels;
  for (let i = 0; i < count; i++) {
    const input = min(isTrueStereo ? i >> 1 : i, setup.inputChannels - 1);
    routes.push(new Route(input, i & 1, channels[min(i, channels.length - 1)], rate, setup));
  }
  return routes;
}
