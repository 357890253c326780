// The scope and the spectrum. Each draws in CSS pixels.

const COLORS = { grid: "#272b34", label: "#8b93a3", input: "#566074", output: "#ffb454", under: "#ffb45422" };
const [LOWEST_HZ, HIGHEST_HZ] = [20, 20_000];
const FLOOR_DB = -96;
/** An analyser's Blackman window and its one-sided spectrum make a full-scale sine read this much low. */
const ANALYSER_LOSS_DB = -20 * Math.log10(0.42 / 2);
const SCOPE_FRAMES = 1024;

export interface Plot {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
}

/** Clears a canvas, and gives it as many pixels as it covers. */
export function beginPlot(canvas: HTMLCanvasElement): Plot {
  const { clientWidth: width, clientHeight: height } = canvas;
  const pixels = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
  if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
  const pen = canvas.getContext("2d")!;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = "10px system-ui, sans-serif";
  return { pen, width, height };
}

function trace({ pen, width }: Plot, color: string, heightAt: (x: number) => number): void {
  pen.beginPath();
  for (let x = 0; x <= width; x++) pen.lineTo(x, heightAt(x));
  pen.strokeStyle = color;
  pen.lineWidth = 1.25;
  pen.stroke();
}

/** Begins at the steepest rise through zero, so that a steady tone stands still. Its range just holds `peakDb`. */
export function drawScope(plot: Plot, input: Float32Array, output: Float32Array, peakDb: number): void {
  const { pen, width, height } = plot;
  pen.fillStyle = COLORS.grid;
  for (const share of [0.25, 0.5, 0.75]) pen.fillRect(0, Math.round(height * share), width, 1);
  let start = output.length - SCOPE_FRAMES - 1;
  for (let i = output.length - 2 * SCOPE_FRAMES, steepest = 0; i < output.length - SCOPE_FRAMES - 1; i++) {
    const rise = output[i + 1] - output[i];
    if (output[i] <= 0 && output[i + 1] > 0 && rise > steepest) [start, steepest] = [i, rise];
  }
  const range = 2 ** Math.ceil(Math.max(peakDb, -48) / 6.03);
  pen.fillStyle = COLORS.label;
  pen.fillText(`±${Number(range.toPrecision(2))}`, 5, 11);
  const heightIn = (samples: Float32Array) => (x: number) =>
    ((1 - samples[start + Math.round((x / width) * SCOPE_FRAMES)] / range) * height) / 2;
  trace(plot, COLORS.input, heightIn(input));
  trace(plot, COLORS.output, heightIn(output));
}

/** Takes an analyser's decibels. */
export function drawSpectrum(plot: Plot, input: Float32Array, output: Float32Array, sampleRate: number): void {
  const { pen, width, height } = plot;
  const span = Math.log(HIGHEST_HZ / LOWEST_HZ);
  const rule = (x: number, y: number, across: number, down: number, text: string, at: [number, number]): void => {
    pen.fillStyle = COLORS.grid;
    pen.fillRect(Math.round(x), Math.round(y), across, down);
    pen.fillStyle = COLORS.label;
    pen.fillText(text, ...at);
  };
  for (const db of [-24, -48, -72]) {
    const y = (db / FLOOR_DB) * height;
    rule(0, y, width, 1, `−${-db}`, [width - 22, y - 3]);
  }
  for (const [hz, text] of [
    [100, "100"],
    [1000, "1k"],
    [10_000, "10k"],
  ] as const) {
    const x = (Math.log(hz / LOWEST_HZ) / span) * width;
    rule(x, 0, 1, height, text, [x + 4, 11]);
  }

  const binAt = (x: number): number => (LOWEST_HZ * Math.exp((x / width) * span) * 2 * output.length) / sampleRate;
  const heightIn = (levels: Float32Array) => (x: number) => {
    const level = (bin: number): number => Math.max((levels[bin] ?? -Infinity) + ANALYSER_LOSS_DB, FLOOR_DB - 3);
    const [from, to] = [binAt(x), binAt(x + 1)];
    const whole = Math.floor(from);
    let db = level(whole) + (level(whole + 1) - level(whole)) * (from - whole);
    for (let bin = whole + 1; bin < to; bin++) db = Math.max(db, level(bin));
    return (db / FLOOR_DB) * height;
  };
  trace(plot, COLORS.input, heightIn(input));
  trace(plot, COLORS.output, heightIn(output));
  pen.lineTo(width, height);
  pen.lineTo(0, height);
  pen.fillStyle = COLORS.under;
  pen.fill();
}
