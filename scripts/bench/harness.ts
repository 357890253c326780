/** What a case measured. */
export interface Measurement {
  /** Ours divided by the baseline, which is timed in the same run. For a budget, the figure divided by the budget. */
  ratio: number;
  /** The figures behind the ratio, such as "4.1 against 6.3 ns a sample; V8 4.4". */
  detail: string;
}

/** Each file in `cases/` exports an array of these as its default. Nothing is built before `measure` is called. */
export interface BenchCase {
  name: string;
  /** The largest ratio that counts as met. */
  target: number;
  measure(): Promise<Measurement>;
}

/**
 * Calls the jobs in turn, round after round for about `seconds`, and gives each one's fastest time in nanoseconds.
 * Other work on the machine can only add time, so the fastest round is the steadiest figure. A call should take from
 * 0.1 to a few milliseconds where the work can be cut that small.
 */
export function race(jobs: (() => unknown)[], seconds = 1.5): number[] {
  const best = jobs.map(() => Infinity);
  const deadline = performance.now() + seconds * 1000;
  for (let round = 0; round < 5 || performance.now() < deadline; round++) {
    jobs.forEach((job, i) => {
      const start = process.hrtime.bigint();
      job();
      best[i] = Math.min(best[i], Number(process.hrtime.bigint() - start));
    });
  }
  return best;
}

/** A figure to three significant digits. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(3)));
}
