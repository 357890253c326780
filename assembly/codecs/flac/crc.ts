/** The checksum of a frame's header: x⁸ + x² + x + 1. */
export function crc8(at: usize, bytes: i32): u32 {
  let crc: u32 = 0;
  for (let i = 0; i < bytes; i++) {
    crc ^= load<u8>(at + i);
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x07 : 0)) & 0xff;
  }
  return crc;
}

/** Row n holds the checksum of each byte followed by n zero bytes. */
@lazy const crc16Rows: StaticArray<u16> = makeCrc16Rows();

function makeCrc16Rows(): StaticArray<u16> {
  const rows = new StaticArray<u16>(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let crc = byte << 8;
    for (let row = 0; row < 8; row++) {
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x8005 : 0);
      rows[(row << 8) + byte] = <u16>crc;
    }
  }
  return rows;
}


@inline
function lookUp(rows: usize, row: usize, byte: u32): u32 {
  return load<u16>(rows + (byte << 1) + (row << 9));
}

/** The checksum of a whole frame: x¹⁶ + x¹⁵ + x² + 1, eight bytes a step. */
export function crc16(at: usize, bytes: i32): u32 {
  const rows = changetype<usize>(crc16Rows);
  const end = at + bytes;
  let crc: u32 = 0;
  for (; at + 8 <= end; at += 8) {
    crc =
      lookUp(rows, 5, load<u8>(at, 2)) ^
      lookUp(rows, 4, load<u8>(at, 3)) ^
      lookUp(rows, 3, load<u8>(at, 4)) ^
      lookUp(rows, 2, load<u8>(at, 5)) ^
      lookUp(rows, 1, load<u8>(at, 6)) ^
      lookUp(rows, 0, load<u8>(at, 7)) ^
      lookUp(rows, 6, (crc & 0xff) ^ load<u8>(at, 1)) ^
      lookUp(rows, 7, (crc >> 8) ^ load<u8>(at));
  }
  for (; at < end; at++) crc = ((crc << 8) & 0xffff) ^ lookUp(rows, 0, (crc >> 8) ^ load<u8>(at));
  return crc;
}
