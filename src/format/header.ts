/**
 * The first bytes of an archive. They have their own file, so that the explorer's page can check them
 * without loading the reader.
 */

/** As in PNG, the high byte and the line ends show up a transfer that treated the file as text. */
export const MAGIC = [0x89, 0x56, 0x52, 0x44, 0x46, 0x0d, 0x0a, 0x1a];
export const HEADER_BYTES = 32;

/** Returns the file size that the header states, or undefined if these bytes are not a header. */
export function statedSizeOf(header: Uint8Array): number | undefined {
  if (header.length < HEADER_BYTES || MAGIC.some((byte, i) => header[i] !== byte)) return undefined;
  return Number(new DataView(header.buffer, header.byteOffset).getBigUint64(16, true));
}
