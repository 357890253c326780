import { Param } from "../../plugin";
import { controller } from "../controller";
import { Key, KeyInput, MouseInput } from "../input";

/** What Shift multiplies a movement by. */
@inline
export const FINE: f32 = 0.1;

/** The travel of one arrow key or wheel notch, as a part of the range. */
@inline
const NOTCH: f32 = 0.01;

/** Moves a parameter by a number of notches. A stepped one always moves by at least a step. */
export function nudge(param: Param, notches: f32, fine: bool): void {
  const travel = notches * (fine ? NOTCH * FINE : NOTCH);
  if (param.steps == 0) controller.setNormalized(param, param.toNormalized(param.target) + travel);
  else if (notches != 0) {
    const steps = max<f32>(nearest(abs(travel) * <f32>(param.steps - 1)), 1);
    controller.setValue(param, param.target + copysign(steps, notches));
  }
}

/** 1 for the keys that mean more, −1 for those that mean less, and otherwise 0. */
export function arrowDirection(input: KeyInput): i32 {
  if (input.key == Key.Up || input.key == Key.Right) return 1;
  return input.key == Key.Down || input.key == Key.Left ? -1 : 0;
}

export function isActivation(input: KeyInput): bool {
  return input.key == Key.Enter || input.key == Key.Space;
}

/** Adds up a touchpad's fractions of a notch, for things that move in steps. */
export class WheelCounter {
  private rest: f32 = 0;

  /** The whole notches upward or rightward that are now complete. Some systems turn Shift and wheel sideways. */
  take(mouse: MouseInput): i32 {
    this.rest += mouse.wheelY + mouse.wheelX;
    const whole = trunc(this.rest);
    this.rest -= whole;
    return <i32>whole;
  }

  turn(param: Param, mouse: MouseInput): void {
    nudge(param, param.steps > 0 ? <f32>this.take(mouse) : (mouse.wheelY + mouse.wheelX) * 2, mouse.shift);
  }
}
