import { Mipmap, MipmapQuality, Rect, RGBA8, L16, Image } from "../../../assembly/graphics";

export * from "../../../assembly/abi/tools/graphics";

const colors = new Mipmap<RGBA8>();
const heights = new Mipmap<L16>();
const copy = new Image<RGBA8>();
const area = new Rect();

/** Returns level 0. */
export function sizeLevels(isL16: bool, width: i32, height: i32): usize {
  copy.setSize(width, height);
  if (isL16) return changetype<usize>(heights.setSize(5, width, height).level(0));
  return changetype<usize>(colors.setSize(5, width, height).level(0));
}

export function generateLevels(isL16: bool, first: MipmapQuality, rest: MipmapQuality): void {
  area.set(0, 0, copy.width, copy.height);
  for (let level = 1; level <= 5; level++) {
    if (isL16) heights.generateLevel(level, level == 1 ? first : rest, area);
    else colors.generateLevel(level, level == 1 ? first : rest, area);
  }
}

/** In the C runtime this is libc's own copy. */
export function copyLevelZero(isL16: bool): void {
  memory.copy(
    copy.data,
    isL16 ? heights.level(0).data : colors.level(0).data,
    copy.width * copy.height * (isL16 ? 2 : 4),
  );
}
