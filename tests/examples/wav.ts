import { encodeAudio } from "../../host-bridge/index.js";

/** The bytes of a floating-point WAV file with exactly these samples. sox would round them through integers. */
export const wav = (channels: Float32Array[], rate = 48000): Uint8Array => encodeAudio(channels, { sampleRate: rate });
