import { Channel, dbToGain, gainToDb, hzToNote, Math4, noteToHz } from "../../../assembly/dsp";

const samples = new Channel(50003);

export function address(): usize {
  return samples.data;
}

export function apply(operation: i32, exponent: f32): void {
  if (operation == 0) samples.setExp2(samples);
  if (operation == 1) samples.setExp(samples);
  if (operation == 2) samples.setLog2(samples);
  if (operation == 3) samples.setLog(samples);
  if (operation == 4) samples.setPow(samples, exponent);
  if (operation == 5) samples.setTanh(samples);
  if (operation == 6) samples.setSin(samples);
  if (operation == 7) samples.setDbToGain(samples);
  if (operation == 8) samples.setGainToDb(samples);
  if (operation == 9) samples.setNoteToHz(samples);
  if (operation == 10) samples.setHzToNote(samples);
  if (operation == 11)
    for (let i = 0; i < samples.length; i++)
      samples[i] = f32x4.extract_lane(Math4.sinTurns(f32x4.splat(samples[i])), 3);
}

export { dbToGain, gainToDb, hzToNote, noteToHz };
