import { join } from "node:path";
import { scratchFolder } from "../../scripts/kernel.js";
import { soxWrite } from "../support/audio-files.js";

/** The bytes of a floating-point WAV file. */
export const wav = (channels: Float32Array[], rate = 48000): Uint8Array =>
  soxWrite(join(scratchFolder(), "take.wav"), channels, ["-e", "float", "-b", "32"], rate);
