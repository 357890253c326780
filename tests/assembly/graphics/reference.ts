// The plain twins of the kernels: a pixel at a time, in doubles unless f32 is part of the definition.
const f = Math.fround;
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const channelCount = ({ width, height, data }) => data.length / (width * height);
const pixel = (image, x, y, c) =>
  image.data[(clamp(y, 0, image.height - 1) * image.width + clamp(x, 0, image.width - 1)) * channelCount(image) + c];

export const [BOX, CUBIC, ALPHA] = [0, 1, 2];

export function halve(source, quality) {
  const [width, height, channels] = [source.width >> 1, source.height >> 1, channelCount(source)];
  const data = new source.data.constructor(width * height * channels).map((_, at) => {
    const [c, x, y] = [at % channels, Math.floor(at / channels) % width, Math.floor(at / channels / width)];
    const square = (channel) => [0, 1, 2, 3].map((i) => pixel(source, 2 * x + (i & 1), 2 * y + (i >> 1), channel));
    if (quality === BOX) return (sum(square(c)) + 2) >> 2;
    if (quality === CUBIC) {
      const taps = [1, 3, 3, 1];
      return (
        (32 +
          sum(taps.map((k, j) => k * sum(taps.map((l, i) => l * pixel(source, 2 * x - 1 + i, 2 * y - 1 + j, c)))))) >>
        6
      );
    }
    const unit = f(1 / 255);
    const alphas = square(3).map((alpha) => f(alpha * unit));
    const values = c === 3 ? alphas : square(c).map((v, i) => f(f(f(f(v * unit) * v) * unit) * alphas[i]));
    return Math.trunc(f(f(values.reduce((a, b) => f(a + b)) * 0.25 * 255) + 0.5));
  });
  return { width, height, data };
}

/** `qualityOf` gives each level's quality. */
export function pyramid(image, maxLevel, qualityOf) {
  const levels = [image];
  while (levels.length <= maxLevel && Math.min(levels.at(-1).width, levels.at(-1).height) > 1) {
    levels.push(halve(levels.at(-1), qualityOf(levels.length)));
  }
  return levels;
}

export const boxThenCubic = (level) => (level < 3 ? BOX : CUBIC);

const linearWeights = (t) => [0, 1 - t, t, 0];
const cubicWeights = (t) => [
  (t * (t * (2 - t) - 1)) / 2,
  (t * t * (3 * t - 5) + 2) / 2,
  (t * (t * (4 - 3 * t) + 1)) / 2,
  (t * t * (t - 1)) / 2,
];

export function sampleLevel(levels, level, x, y, c, isCubic = false) {
  level = clamp(level, 0, levels.length - 1);
  const [u, v] = [x / 2 ** level - 0.5, y / 2 ** level - 0.5];
  const [i, j] = [Math.floor(u), Math.floor(v)];
  const [across, down] = [u - i, v - j].map(isCubic ? cubicWeights : linearWeights);
  let value = 0;
  for (let n = 0; n < 16; n++) {
    const weight = across[n & 3] * down[n >> 2];
    if (weight) value += weight * pixel(levels[level], i - 1 + (n & 3), j - 1 + (n >> 2), c);
  }
  return Math.max(value, 0);
}

export function sampleBetween(levels, level, x, y, c) {
  const [whole, t] = [Math.trunc(level), level % 1];
  return sampleLevel(levels, whole, x, y, c) * (1 - t) + sampleLevel(levels, whole + 1, x, y, c) * t;
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const unit = (v) => v.map((value) => value / Math.hypot(...v));

export const DEFAULT_LIGHTS = {
  amounts: [0.08125, 0.52, 1, 1, 0.3],
  colors: [0.481, 0.26, 0.325].map((grey) => [grey, grey, grey]),
  directions: [
    [0, 1, 0.1],
    [0, 1, 0.1],
  ],
};

/** Lights a scene at scale 1. The settings are in the order of the module's setters. */
export function light(scene, skybox, { amounts, colors, directions } = DEFAULT_LIGHTS) {
  const { width, height } = scene;
  const depths = pyramid({ width, height, data: scene.depth }, 4, boxThenCubic);
  const glows = pyramid({ width, height, data: scene.diffuse }, 5, (level) => (level === 1 ? ALPHA : CUBIC));
  const skies = pyramid(skybox, 12, boxThenCubic);
  const [ambient, skyAmount, glowAmount, threshold, bleedAmount] = amounts;
  const [toLight, toHighlight] = directions.map(unit);
  const steps = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
  const result = new Uint8Array(4 * width * height).fill(255);
  for (let at = 0; at < width * height; at++) {
    const [i, j] = [at % width, Math.floor(at / width)];
    const Z = (a, b) => pixel(depths[0], i + a, j + b, 0);
    const [r, m, s] = [0, 1, 2].map((c) => scene.material[4 * at + c] / 255);
    const over = (term) => term(-1) + term(0) + term(1);
    const w = (k) => (k ? 0.03660694846 : 0.118115527008) / 4655;
    const normal = unit([
      over((k) => w(k) * (Z(-1, k) - Z(1, k))),
      over((k) => w(k) * (Z(k, 1) - Z(k, -1))),
      0.382658847856,
    ]);
    const bends = [over((k) => Z(-1, k) - 2 * Z(0, k) + Z(1, k)), over((k) => Z(k, -1) - 2 * Z(k, 0) + Z(k, 1))];
    const variance = (bends[0] ** 2 + bends[1] ** 2) / 65536;
    const eye = unit([0.5 - i / width, j / height - 0.5, 1]);

    const around = sum([1, 2, 3, 4].map((level) => sampleLevel(depths, level, i + 0.5, j + 0.5, 0))) / 4;
    const open = clamp(1 + (Z(0, 0) - around) / 23040, 0, 1);
    const clear = (k, side) => clamp(1 + (Z(0, 0) + k - Z(side * k, -k)) / 15360, 0, 1);
    const unshaded =
      sum(steps.map((k) => 0.78 ** k * (clear(k, 1) + 0.7 * clear(k, -1)))) / sum(steps.map((k) => 1.7 * 0.78 ** k));
    const t = 0.24 - r / 2;
    const diffuse = (0.5 + 0.5 * dot(normal, toLight) - t) / (1 - t);
    const e = 2.24 * Math.exp(5.5 * (1 - r));
    const widened = e / (1 + 4e-5 * e * variance);
    const cosine = Math.max(dot(unit(eye.map((value, n) => value + toHighlight[n])), normal), 0.001);
    const highlight = ((cosine ** widened * (1 + widened)) / (1 + e)) * 10 * (1 - r) * (1 - m / 2) * s;
    const [rx, ry] = [0, 1].map((n) => eye[n] - 2 * dot(eye, normal) * normal[n]);
    const [skyX, skyY] = [0.5 + (0.5 - 0.5 * rx) * (skybox.width - 1), 0.5 + (0.5 + 0.5 * ry) * (skybox.height - 1)];
    const blur = 1 + 1e-5 * variance * skybox.width * skybox.height;
    const octave = Math.floor(Math.log2(blur));
    const skyLevel = 0.5 * (octave + blur / 2 ** octave - 1) + 6 * r;

    const total = [0, 1, 2].map((c) => {
      const sky = (sampleBetween(skies, skyLevel, skyX, skyY, c) / 255) * m * skyAmount;
      const gain = ambient * open + colors[0][c] * diffuse + colors[1][c] * highlight + colors[2][c] * unshaded + sky;
      const glow = sum([1, 2, 3, 4, 5].map((level) => sampleLevel(glows, level, i + 0.5, j + 0.5, c, level > 3)));
      return (scene.diffuse[4 * at + c] / 255) * gain + 0.00134 * glowAmount * glow;
    });
    const bleed =
      (bleedAmount / 3) *
      dot(
        total.map((value) => Math.max(value - threshold, 0)),
        [0.212655, 0.715158, 0.072187],
      );
    total.forEach((value, c) => (result[4 * at + c] = clamp(Math.trunc(255.99 * (value + bleed)), 0, 255)));
  }
  return result;
}
