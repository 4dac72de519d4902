/** The first bytes of an archive. They are apart, so that the explorer's page needs nothing else of the reader. */

/** As in PNG, the high byte and the line ends show up a transfer that treated the file as text. */
export const MAGIC = [0x89, 0x56, 0x52, 0x44, 0x46, 0x0d, 0x0a, 0x1a];
export const HEADER_BYTES = 32;

/** The size of the file, as its header gives it; undefined if these bytes are no header. */
export function statedSizeOf(header: Uint8Array): number | undefined {
  if (header.length < HEADER_BYTES || MAGIC.some((byte, i) => header[i] !== byte)) return undefined;
  return Number(new DataView(header.buffer, header.byteOffset).getBigUint64(16, true));
}
