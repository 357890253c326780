// A phase is an i32 that wraps once a cycle. It adds up exactly, so it cannot drift or depend on how blocks are cut.
import { scaled } from "../lanes";


@inline export const CYCLE: f32 = 4294967296;

/** The phase of a position in cycles. */
@inline export function phaseOf(cycles: f64): i32 {
  return <i32>(<i64>((cycles - floor(cycles)) * CYCLE));
}

/** The phases of four frames. */
@inline export function phasesFrom(phase: i32, increment: i32): v128 {
  return i32x4.add(i32x4.splat(phase), i32x4.mul(i32x4.splat(increment), i32x4(0, 1, 2, 3)));
}

/** Phases as cycles from −½ to ½. */
@inline export function cyclesOf(phases: v128): v128 {
  return scaled(f32x4.convert_i32x4_s(phases), 1 / CYCLE);
}
