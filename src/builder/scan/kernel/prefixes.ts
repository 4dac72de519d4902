// The prefixes that a Turtle document has declared. A slot is four words: the address and length of the
// name (with its colon), and the address and length of the IRI. A prefix that does not fit is left to the
// host.
import { hashBytes, sameBytes } from './bytes';

const SLOTS: u32 = 4096;
const TEXT_BYTES: u32 = 1 << 18;
const slots: u32 = memory.data(16 * SLOTS, 16) as u32;
const text: u32 = memory.data(TEXT_BYTES + 16, 16) as u32;
let count: u32 = 0;
let textUsed: u32 = 0;

export function clearPrefixes(): void {
  if (count > 0) memory.fill(slots, 0, 16 * SLOTS);
  count = textUsed = 0;
}

/** The name's slot, or the free one where it would go. */
export function slotOfPrefix(name: u32, length: u32): u32 {
  let probe = hashBytes(name, length);
  let slot = slots + 16 * (probe & (SLOTS - 1));
  while (load<u32>(slot) !== 0) {
    if (load<u32>(slot, 4) === length && sameBytes(name, load<u32>(slot), length)) break;
    slot = slots + 16 * (++probe & (SLOTS - 1));
  }
  return slot;
}

/** The IRI follows the name in memory. An empty IRI removes the prefix's definition. */
export function definePrefix(name: u32, nameBytes: u32, iriBytes: u32): void {
  const slot = slotOfPrefix(name, nameBytes);
  store<u32>(slot, 0, 12);
  if (2 * count === SLOTS || nameBytes + iriBytes > TEXT_BYTES - textUsed) return;
  if (load<u32>(slot) === 0) count++;
  memory.copy(text + textUsed, name, nameBytes + iriBytes);
  store<u32>(slot, text + textUsed);
  store<u32>(slot, nameBytes, 4);
  store<u32>(slot, text + textUsed + nameBytes, 8);
  store<u32>(slot, iriBytes, 12);
  textUsed += nameBytes + iriBytes;
}
