import { Image } from "../image";
import { L16 } from "../pixels";
import { BLOCK } from "./layout";

/** The bytes from one row of a window to the next. Being constant, it lets one bounds check serve eight rows. */
@inline
export const WINDOW_PITCH: i32 = 512;

/** A copy of the heights in and around a run of blocks, with the extremes of each column. */
@final
export class HeightWindow {
  /** How many pixels away the neighbours are that give a slope: about one logical unit. */
  step: i32 = 1;
  /** How many pixels a shadow reaches sideways and down. */
  reach: i32 = 1;
  /** The most pixels of blocks that fit. */
  span: i32 = 0;
  private rows: Image<L16> = new Image<L16>();
  /** Row 0 is the highest and row 1 the lowest of what slopes depend on, and row 2 the highest of all. */
  private extremes: Image<L16> = new Image<L16>(WINDOW_PITCH / 2, 3);
  /** The frame's column that is the window's first. */
  private origin: i32 = 0;

  /** `heights` has a margin of `reach` and a block. */
  constructor(private heights: Image<L16>) {}

  configure(step: i32, reach: i32): void {
    this.step = step;
    this.reach = reach;
    this.span = (WINDOW_PITCH / 2 - 2 * reach) & -BLOCK;
    this.rows.setSize(WINDOW_PITCH / 2, reach + BLOCK + step);
  }

  /** Moves the window to the blocks from `left` to `right` at `top`. */
  moveTo(left: i32, right: i32, top: i32): void {
    const rows = this.rows;
    const reach = this.reach;
    const bytes = 2 * (right - left + 2 * reach);
    this.origin = left - reach;
    for (let y = 0; y < rows.height; y++) {
      memory.copy(rows.addressOf(0, y), this.heights.addressOf(left - reach, top - reach + y), bytes);
    }

    const above = (reach - this.step) * WINDOW_PITCH;
    const all = rows.height * WINDOW_PITCH;
    let to = this.extremes.data;
    for (let column = rows.data, end = column + bytes; column < end; column += 32, to += 32) {
      let highest0 = i16x8.splat(0);
      let highest1 = highest0;
      let lowest0 = i16x8.splat(-1);
      let lowest1 = lowest0;
      for (let at = column + above; at < column + all; at += WINDOW_PITCH) {
        highest0 = i16x8.max_u(highest0, v128.load(at));
        highest1 = i16x8.max_u(highest1, v128.load(at, 16));
        lowest0 = i16x8.min_u(lowest0, v128.load(at));
        lowest1 = i16x8.min_u(lowest1, v128.load(at, 16));
      }
      v128.store(to, highest0);
      v128.store(to, highest1, 16);
      v128.store(to, lowest0, WINDOW_PITCH);
      v128.store(to, lowest1, WINDOW_PITCH + 16);
      for (let at = column; at < column + above; at += WINDOW_PITCH) {
        highest0 = i16x8.max_u(highest0, v128.load(at));
        highest1 = i16x8.max_u(highest1, v128.load(at, 16));
      }
      v128.store(to, highest0, 2 * WINDOW_PITCH);
      v128.store(to, highest1, 2 * WINDOW_PITCH + 16);
    }
  }

  /** The address of the height in a column of the frame, on the blocks' top row. */
  @inline
  addressOf(x: i32): usize {
    return this.rows.data + this.reach * WINDOW_PITCH + 2 * (x - this.origin);
  }

  /** Whether a block is level as far out as its slopes are measured. */
  isLevel(x: i32): bool {
    const left = this.extremes.data + 2 * (x - this.step - this.origin);
    const right = left + 4 * this.step;
    const highest = i16x8.max_u(v128.load(left), v128.load(right));
    const lowest = i16x8.min_u(v128.load(left, WINDOW_PITCH), v128.load(right, WINDOW_PITCH));
    return !v128.any_true(v128.or(v128.xor(highest, lowest), v128.xor(highest, v128.load16_splat(left))));
  }

  /** For a level block: whether anything within a shadow's reach is higher. */
  isOverlooked(x: i32): bool {
    let at = this.extremes.data + 2 * WINDOW_PITCH + 2 * (x - this.reach - this.origin);
    const last = at + 4 * this.reach;
    let highest = v128.load(last);
    for (; at < last; at += 16) highest = i16x8.max_u(highest, v128.load(at));
    return v128.any_true(i16x8.sub_sat_u(highest, v128.load16_splat(this.addressOf(x))));
  }
}
