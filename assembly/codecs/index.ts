export { DecodedAudio, decodeAudio } from "./decode-audio";
