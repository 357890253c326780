import { Channel } from "plugwright/assembly";

/**
 * How far the level dips at each phase: 0 on the beat, and 1 half a cycle later. `offset` is in cycles. `shape` goes
 * from a sine at 0 to nearly a square at 1. The sound and the editor both use this, so they cannot disagree.
 */
export function fillDips(dips: Channel, phases: Channel, offset: f32, shape: f32): void {
  const drive: f32 = 0.1 + 12 * shape * shape;
  dips.setOffset(phases, offset - 0.25);
  dips.scale(2 * Mathf.PI);
  dips.setSin(dips);
  dips.scale(drive);
  dips.setTanh(dips);
  dips.scale(0.5 / Mathf.tanh(drive));
  dips.setOffset(dips, 0.5);
}
