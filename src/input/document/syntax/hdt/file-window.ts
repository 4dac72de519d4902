import { ByteList } from '../../../../../succinct/buffers/byte-list.js';
import { check } from '../../../../../succinct/buffers/bytes.js';
import { readFully } from '../../../../format/node-file.js';

/** Far enough ahead that reading in order makes few calls. */
const AHEAD_BYTES = 1 << 16;
/** A block of HDT's dictionary mostly fits in this. */
const JUMP_BYTES = 1 << 10;

/** A part of a file in memory, which moves to wherever it is needed. */
export class FileWindow {
  readonly buffer = new ByteList(AHEAD_BYTES);
  private start = 0;

  constructor(
    private readonly fd: number,
    readonly size: number,
  ) {}

  /** Loads `count` bytes from `position` on, or as many as the file has. Returns their offset in `buffer`. */
  load(position: number, count: number): number {
    const at = position - this.start;
    return at >= 0 && at + count <= this.buffer.length ? at | 0 : this.move(position, count);
  }

  private move(position: number, count: number): number {
    const { buffer, start } = this;
    const goesOn = position >= start && position <= start + buffer.length;
    if (goesOn && start + buffer.length === this.size) return (position - start) | 0;
    const length = Math.min(
      this.size - position,
      Math.max(count, goesOn ? AHEAD_BYTES : JUMP_BYTES),
    );
    check(length > 0, CUT_OFF);
    buffer.length = 0;
    buffer.reserve(length);
    buffer.length = readFully(this.fd, buffer.bytes.subarray(0, length), position);
    check(buffer.length === length, CUT_OFF);
    this.start = position;
    return 0;
  }
}

export const CUT_OFF = 'it is cut short';
