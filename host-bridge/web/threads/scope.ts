// What an AudioWorkletGlobalScope has, and TypeScript's DOM types lack.

export interface ProcessorOptions {
  processorOptions: unknown;
}

interface WorkletScope {
  currentFrame: number;
  sampleRate: number;
  AudioWorkletProcessor: new () => { readonly port: MessagePort };
  registerProcessor(name: string, processor: new (options: ProcessorOptions) => object): void;
}

export const scope = globalThis as unknown as WorkletScope;

/** Two plugins on a page may each bring a copy of the same worklet. */
export function registerOnce(name: string, processor: new (options: ProcessorOptions) => object): void {
  try {
    scope.registerProcessor(name, processor);
  } catch (error) {
    if ((error as Error).name !== "NotSupportedError") throw error;
  }
}
