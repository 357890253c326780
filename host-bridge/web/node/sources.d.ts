// `npm run build` bundles the worklet and the worker into strings, so that any bundler can carry them.
export const processorName: string;
export const workletSource: string;
export const preparerSource: string;
