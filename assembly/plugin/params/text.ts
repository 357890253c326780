// Numbers with units, as people read and type them. No locale is involved.

/** Such as "-6.0 dB", "440 Hz" or "1.25 kHz". With `decimals` below 0 there are three significant digits. */
export function formatQuantity(value: f32, unit: string, decimals: i32): string {
  let shown = <f64>value;
  if (decimals < 0 && abs(shown) >= 999.5 && (unit == "Hz" || unit == "ms")) {
    shown /= 1000;
    unit = unit == "Hz" ? "kHz" : "s";
  }
  const digits = formatFixed(shown, decimals < 0 ? decimalsFor(abs(shown)) : min(decimals, 9));
  return unit == "" || unit == "°" ? digits + unit : digits + " " + unit;
}

function decimalsFor(magnitude: f64): i32 {
  if (magnitude >= 99.95) return 0;
  if (magnitude >= 9.995) return 1;
  if (magnitude >= 0.0995 || magnitude < 0.00005) return 2;
  return magnitude >= 0.00995 ? 3 : 4;
}

function formatFixed(value: f64, decimals: i32): string {
  let scale: f64 = 1;
  for (let i = 0; i < decimals; i++) scale *= 10;
  const scaled = floor(abs(value) * scale + 0.5);
  if (!(scaled < 1e18)) return value.toString();
  const digits = (<u64>scaled).toString().padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const unsigned = decimals == 0 ? digits : digits.slice(0, point) + "." + digits.slice(point);
  return value < 0 && scaled > 0 ? "-" + unsigned : unsigned;
}

/**
 * Reads a number with a decimal point or comma, then perhaps the unit or a multiple of it: "-6,5", "1.2 kHz", "2k",
 * "0.5 s". Gives NaN for anything else, and for "1,000", which could mean one or a thousand.
 */
export function parseQuantity(text: string, unit: string): f32 {
  // A minus sign and an en dash, as word processors write them.
  const plain = text.trim().toLowerCase().replace("\u2212", "-").replace("\u2013", "-").replace("\u221e", "inf");
  const start = plain.startsWith("-") || plain.startsWith("+") ? 1 : 0;
  if (plain.startsWith("-inf")) return <f32>(-Infinity * unitFactor(plain.slice(4).trim(), unit));

  const whole = skipDigits(plain, start);
  const mark = plain.charAt(whole);
  let end = mark == "." || mark == "," ? skipDigits(plain, whole + 1) : whole;
  const wholeDigits = whole - start;
  const fractionDigits = max(end - whole - 1, 0);
  if (wholeDigits + fractionDigits == 0) return NaN;
  if (mark == "," && fractionDigits == 3 && wholeDigits >= 1 && wholeDigits <= 3 && plain.charAt(start) != "0")
    return NaN;

  if (plain.charAt(end) == "e") {
    const first = end + (plain.charAt(end + 1) == "-" || plain.charAt(end + 1) == "+" ? 2 : 1);
    if (skipDigits(plain, first) > first) end = skipDigits(plain, first);
  }
  return <f32>(parseFloat(plain.slice(0, end).replace(",", ".")) * unitFactor(plain.slice(end).trim(), unit));
}

function skipDigits(text: string, from: i32): i32 {
  while (<u32>(text.charCodeAt(from) - 0x30) < 10) from++;
  return from;
}

/** How many of `unit` make one `suffix`, which is in lower case; or NaN. */
function unitFactor(suffix: string, unit: string): f64 {
  const own = unit.toLowerCase();
  if (suffix == "" || suffix == own) return 1;
  if (suffix == "k" + own || (suffix == "k" && own == "hz") || (suffix == "s" && own == "ms")) return 1000;
  if (own == "k" + suffix || (suffix == "ms" && own == "s")) return 0.001;
  return NaN;
}
