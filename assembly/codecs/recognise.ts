import { AiffReader } from "./aiff";
import { FlacReader } from "./flac/reader";
import { Reader } from "./reader";
import { Source } from "./source";
import { WavReader } from "./wav";

/** Enough of a file to tell its kind. */
const SIGNATURE_BYTES: i64 = 12;

/** Recognises a file by its content. Returns null after an error, and where the window must move on first. */
export function recognise(source: Source): Reader | null {
  if (!skipTags(source)) return null;
  const at = source.position;
  if (source.matches(at, "fLaC")) return new FlacReader(source);
  const isRiff =
    source.matches(at, "RIFF") ||
    source.matches(at, "RIFX") ||
    source.matches(at, "RF64") ||
    source.matches(at, "BW64");
  const isForm = source.matches(at, "FORM");
  if (isRiff && source.matches(at + 8, "WAVE")) return new WavReader(source);
  if (isForm && (source.matches(at + 8, "AIFF") || source.matches(at + 8, "AIFC"))) return new AiffReader(source);

  if (source.end == 0) source.fail("the file is empty");
  else if (source.matches(at, "MThd") || source.matches(at + 8, "RMID")) source.fail("this is a MIDI file, not audio");
  else if (!(isRiff || isForm || at > 0) || source.reaches(at + SIGNATURE_BYTES)) {
    source.failAsForeign(foreignName(source, at));
  }
  return null;
}

/** Steps over ID3v2 tags, which taggers put in front of any file. Returns whether the signature is in the window. */
function skipTags(source: Source): bool {
  while (source.position + SIGNATURE_BYTES <= source.end) {
    const at = source.position;
    if (!source.matches(at, "ID3")) return true;
    let size: i64 = 0;
    for (let i = 6; i < 10; i++) size = (size << 7) | (source.integer(at + i, 1, true) & 0x7f);
    const hasFooter = (source.integer(at + 5, 1, true) & 0x10) != 0;
    source.position += size + (hasFooter ? 20 : 10);
  }
  return source.isLast;
}

function foreignName(source: Source, at: i64): string {
  if (source.matches(at, "OggS")) return "Ogg";
  if (source.matches(at + 4, "ftyp")) return "MP4 (M4A)";
  if (source.matches(at, "\x1a\x45\xdf\xa3")) return "Matroska or WebM";
  if (source.matches(at, "\x30\x26\xb2\x75")) return "WMA";
  if (source.matches(at, "caff")) return "CAF";
  if (source.matches(at, ".snd")) return "AU";
  if (source.matches(at, "riff")) return "Wave64";
  if (source.matches(at, "wvpk")) return "WavPack";
  if (source.matches(at, "MAC ")) return "Monkey's";
  const sync = at + 2 <= source.end ? source.integer(at, 2, true) : 0;
  if ((sync & 0xfff6) == 0xfff0) return "AAC";
  // 0xfffe opens UTF-16 text far more often than MPEG layer I.
  return ((sync & 0xffe0) == 0xffe0 && sync != 0xfffe) || at > 0 ? "MP3" : "";
}
