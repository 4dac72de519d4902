// The reader uses only `buf` of the crc-32 package, whose other functions would add to a page's download.
// This reads four bytes at a time, with a table for each.
const TABLES = new Int32Array(1024);
for (let i = 0; i < TABLES.length; i++) {
  let crc = i < 256 ? i : TABLES[i - 256];
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  TABLES[i] = crc;
}

function buf(bytes, seed) {
  let [crc, at] = [~seed, 0];
  while (at + 4 <= bytes.length) {
    crc =
      TABLES[768 + ((crc ^ bytes[at++]) & 255)] ^
      TABLES[512 + (((crc >>> 8) ^ bytes[at++]) & 255)] ^
      TABLES[256 + (((crc >>> 16) ^ bytes[at++]) & 255)] ^
      TABLES[(crc >>> 24) ^ bytes[at++]];
  }
  while (at < bytes.length) crc = (crc >>> 8) ^ TABLES[(crc ^ bytes[at++]) & 255];
  return ~crc;
}

export default { buf };
