/**
 * Undoes the Burrows-Wheeler transform. The text is one chain of rows, and each step along it misses the
 * processor's cache. So the chain is cut at every 2^CUT_BITS-th row, and four stretches are walked at once,
 * which takes a third of the time. The stretches are then put in order.
 */

const CUT_BITS = 10;
const CUT_MASK = (1 << CUT_BITS) - 1;
const LANES = 4;

export class BurrowsWheeler {
  /** A byte of the transformed text, and above it the row that follows. */
  readonly rows: Int32Array;
  /** How often each byte is among the rows. */
  readonly counts = new Int32Array(256);
  readonly text: Uint8Array;
  /** The bytes walked so far. Each lane writes to its own part. */
  private readonly walked: Uint8Array;
  /** For each stretch: where it starts and ends in `walked`, and the stretch that follows. */
  private readonly stretches: Int32Array;
  /** For each lane: its row, where it writes, and its stretch. */
  private readonly lanes = new Int32Array(3 * LANES);

  constructor(private readonly capacity: number) {
    this.rows = new Int32Array(capacity);
    // Copies read a little past their end.
    this.text = new Uint8Array(capacity + 16);
    this.walked = new Uint8Array(LANES * capacity);
    this.stretches = new Int32Array(3 * ((capacity >> CUT_BITS) + 1));
  }

  /** Fills `text` from the first `length` rows. */
  undo(length: number, origin: number): void {
    const { rows, text, stretches, walked } = this;
    this.link(length);
    this.walkStretches(((length - 1) >> CUT_BITS) + 1);
    let at = 0;
    let row = rows[origin] >> 8;
    for (; at < length && (row & CUT_MASK) !== 0; row = rows[row] >> 8) text[at++] = rows[row];
    // A text that repeats itself goes round its chain several times.
    for (let stretch = row >> CUT_BITS; at < length; stretch = stretches[3 * stretch + 2]) {
      const start = stretches[3 * stretch];
      const count = Math.min(length - at, stretches[3 * stretch + 1] - start);
      text.set(walked.subarray(start, start + count), at);
      at += count;
    }
  }

  private link(length: number): void {
    const { rows, counts } = this;
    for (let byte = 0, sum = 0; byte < 256; byte++) {
      sum += counts[byte];
      counts[byte] = sum - counts[byte];
    }
    for (let row = 0; row < length; row++) rows[counts[rows[row] & 0xff]++] |= row << 8;
  }

  private walkStretches(count: number): void {
    const { lanes, stretches, rows, walked } = this;
    let next = 0;
    const begin = (lane: number): void => {
      lanes[lane] = next << CUT_BITS;
      lanes[lane + 2] = next;
      stretches[3 * next++] = lanes[lane + 1];
    };
    let active = Math.min(LANES, count);
    for (let lane = 0; lane < active; lane++) {
      lanes[3 * lane + 1] = lane * this.capacity;
      begin(3 * lane);
    }
    while (active > 0) {
      if (active === LANES) this.walkTogether();
      else {
        for (let lane = 0; lane < 3 * active; lane += 3) {
          walked[lanes[lane + 1]++] = rows[lanes[lane]];
          lanes[lane] = rows[lanes[lane]] >> 8;
        }
      }
      for (let lane = 3 * (active - 1); lane >= 0; lane -= 3) {
        if ((lanes[lane] & CUT_MASK) !== 0) continue;
        stretches[3 * lanes[lane + 2] + 1] = lanes[lane + 1];
        stretches[3 * lanes[lane + 2] + 2] = lanes[lane] >> CUT_BITS;
        if (next < count) begin(lane);
        else lanes.copyWithin(lane, 3 * --active, 3 * active + 3);
      }
    }
  }

  /** Advances all four lanes until one of them reaches a cut. */
  private walkTogether(): void {
    const { lanes, rows, walked } = this;
    let [a, b, c, d] = [lanes[0], lanes[3], lanes[6], lanes[9]];
    const [atA, atB, atC, atD] = [lanes[1], lanes[4], lanes[7], lanes[10]];
    let steps = 0;
    do {
      walked[atA + steps] = a = rows[a];
      walked[atB + steps] = b = rows[b];
      walked[atC + steps] = c = rows[c];
      walked[atD + steps++] = d = rows[d];
      a >>= 8;
      b >>= 8;
      c >>= 8;
      d >>= 8;
    } while (a & CUT_MASK && b & CUT_MASK && c & CUT_MASK && d & CUT_MASK);
    [lanes[0], lanes[3], lanes[6], lanes[9]] = [a, b, c, d];
    for (let lane = 1; lane < lanes.length; lane += 3) lanes[lane] += steps;
  }
}
