import type { PluginNode } from "../node/plugin-node.js";
import { pitchToHz } from "./phrases.js";

/** The notes come in reports, late by different amounts. All are played this late, which keeps their rhythm. */
const DELAY_SECONDS = 0.05;

/** Makes the notes of a MIDI effect heard, with a plain tone. */
export function auditionMidi(node: PluginNode, output: AudioNode): void {
  const { context } = node;
  const releases = new Map<number, (time: number) => void>();
  node.on("midi", ({ detail: { time: sent, data } }) => {
    const [status, pitch, velocity] = data;
    if (node.layout.outputs > 0 || (status & 0xe0) !== 0x80) return;
    const time = Math.max(sent + DELAY_SECONDS, context.currentTime);
    const key = (status & 15) * 128 + pitch;
    releases.get(key)?.(time);
    releases.delete(key);
    if (status < 0x90 || velocity === 0) return;

    const frequency = Math.min(pitchToHz(pitch), context.sampleRate / 2);
    const tone = new OscillatorNode(context, { type: "triangle", frequency });
    const level = new GainNode(context, { gain: 0 });
    tone.connect(level).connect(output);
    level.gain.setTargetAtTime((0.2 * velocity) / 127, time, 0.002);
    level.gain.setTargetAtTime(0, time + 0.02, 0.6);
    tone.onended = () => level.disconnect();
    tone.start(time);
    releases.set(key, (end) => {
      level.gain.cancelScheduledValues(end).setTargetAtTime(0, end, 0.02);
      tone.stop(end + 0.2);
    });
  });
}
