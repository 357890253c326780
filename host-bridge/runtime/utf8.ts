// UTF-8 without TextEncoder and TextDecoder, which an AudioWorklet lacks.

export function encodeUtf8(text: string): Uint8Array {
  const wellFormed = text.replace(/\p{Surrogate}/gu, "\uFFFD");
  const units = encodeURIComponent(wellFormed).match(/%..|./g) ?? [];
  return Uint8Array.from(units, (unit) => (unit.length > 1 ? parseInt(unit.slice(1), 16) : unit.charCodeAt(0)));
}

/** Bytes that are not UTF-8 are read as Latin-1. */
export function decodeUtf8(bytes: Uint8Array): string {
  let latin1 = "";
  for (let at = 0; at < bytes.length; at += 8192) latin1 += String.fromCharCode(...bytes.subarray(at, at + 8192));
  try {
    return decodeURIComponent(latin1.replace(/[%\x80-\xff]/g, (unit) => `%${unit.charCodeAt(0).toString(16)}`));
  } catch {
    return latin1;
  }
}
