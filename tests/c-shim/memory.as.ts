export function read(address: usize): i32 {
  return load<i32>(address);
}

export function readFar(address: usize): i32 {
  return load<i32>(address, 60000);
}

export function writeVector(address: usize): void {
  v128.store(address, i32x4.splat(-1), 4080);
}

export function copy(to: usize, from: usize, size: usize): void {
  memory.copy(to, from, size);
}

export function fill(to: usize, size: usize): void {
  memory.fill(to, 0, size);
}

export function pages(): i32 {
  return memory.size();
}

function grow(count: i32): i32 {
  return memory.grow(count);
}

let growIndirectly: (count: i32) => i32 = grow;

/** Writes before and after each growth, which moves the memory, and sums what it wrote. */
export function growAndUse(): i32 {
  let sum = 0;
  for (let round = 1; round <= 6; round++) {
    const last = ((<usize>memory.size()) << 16) - 4;
    store<i32>(last, round);
    const before = round & 1 ? growIndirectly(64) : memory.grow(64);
    const fresh = (<usize>before) << 16;
    sum += load<i32>(fresh) + load<i32>(fresh, 4076);
    store<i32>(fresh + 65536, load<i32>(last) * 10);
    sum += load<i32>(fresh + 65536);
  }
  return sum;
}

export function callNull(): i32 {
  growIndirectly = changetype<(count: i32) => i32>(memory.data(8));
  return growIndirectly(0);
}
