/** Copies `frames` from `source` to `target`. Mono is spread or averaged; other spare channels are silent. */
export function mixInto(
  target: Float32Array[],
  targetStart: number,
  source: Float32Array[],
  start: number,
  frames: number,
): void {
  for (let c = 0; c < target.length; c++) {
    const to = target[c];
    const from = source.length === 1 ? source[0] : c < source.length ? source[c] : undefined;
    if (!from) to.fill(0, targetStart, targetStart + frames);
    else to.set(frames === from.length ? from : from.subarray(start, start + frames), targetStart);
  }
  if (target.length !== 1 || source.length < 2) return;
  for (let i = 0; i < frames; i++) {
    let sum = 0;
    for (let c = 0; c < source.length; c++) sum += source[c][start + i];
    target[0][targetStart + i] = sum / source.length;
  }
}
