import { CorruptError, NoMemoryError, UnknownCodecError } from '../../succinct/buffers/bytes.js';
import { VrdfError } from './vrdf-error.js';

export { type ErrorCode, VrdfError } from './vrdf-error.js';

export function damaged(archive: string, cause: string): VrdfError {
  return new VrdfError('DAMAGED', `${archive} is damaged: ${cause}. Restore or rebuild it.`);
}

export function tooNew(archive: string, cause: string): VrdfError {
  return new VrdfError(
    'TOO_NEW',
    `${archive} was written by a newer vrdf (${cause}). Upgrade vrdf.`,
  );
}

/** Turns an error of the lower layers about an archive's bytes into a message for the user. */
export function explainArchiveError(archive: string, error: unknown): unknown {
  if (error instanceof CorruptError) return damaged(archive, error.message);
  if (error instanceof NoMemoryError) {
    const message =
      typeof WebAssembly === 'undefined'
        ? `${archive}: reading ${error.message} needs WebAssembly, which is turned off. Start Node without --jitless.`
        : `${archive}: no WebAssembly memory can be had for ${error.message}. Close other archives; or, under ulimit -v, start Node with --disable-wasm-trap-handler.`;
    return new VrdfError('LIMIT', message, { cause: error.cause });
  }
  if (error instanceof UnknownCodecError) return tooNew(archive, `codec ${quote(error.message)}`);
  return error;
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder. Check the path',
  ENOTDIR: 'a part of the path is not a folder. Check the path',
  EISDIR: 'it is a folder, where a file is needed',
  EACCES: 'permission denied. Check who may read and write it',
  EPERM: 'permission denied. Check who may read and write it',
  EROFS: 'the file system is read-only. Choose another place',
  ENOSPC: 'no space left on the disk. Free some, or use another disk',
  EDQUOT: 'no space left in the disk quota. Free some, or use another disk',
  EFBIG: 'the file is too large for its file system or for a size limit. Choose another place',
};

/** Turns an error of the operating system into a message for the user. Other errors are returned unchanged. */
export function explainSystemError(error: unknown, place?: string): unknown {
  if (!(error instanceof Error && 'syscall' in error && 'code' in error)) return error;
  const path = place ?? ('path' in error ? String(error.path) : String(error.syscall));
  const cause = SYSTEM_CAUSES[String(error.code)] ?? error.message;
  return new VrdfError('IO', `${path}: ${cause}.`, { cause: error });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Control characters, characters that change the direction of text, and lone surrogates. */
export const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu;

/** Writes a character as a \uXXXX escape, as in Turtle and JSON. */
export function unicodeEscape(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** Makes untrusted text safe for a terminal. In a file name, a byte that is not UTF-8 is shown as that byte. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => {
    const code = char.charCodeAt(0);
    const isByte = code <= 0xff || (code >= 0xdc80 && code <= 0xdcff);
    return isByte ? `\\x${(code & 0xff).toString(16).padStart(2, '0')}` : unicodeEscape(char);
  });
}

/** Shortens untrusted text and puts it in quotes, for a message. */
export function quote(text: string): string {
  return `'${printable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}'`;
}

export function badOption(name: string, value: unknown, expected: string): VrdfError {
  return new VrdfError(
    'BAD_OPTION',
    `${name} cannot be ${quote(String(value))}. Give ${expected}.`,
  );
}

export function badInput(place: string, message: string): VrdfError {
  return new VrdfError('BAD_INPUT', `${printable(place)}: ${message}`);
}

/** The remedies that change no file, and so work for an old commit too. */
const LASTING_REMEDY = /--encoding|--context|--convert|git (lfs|fetch)/;

/** A fault in a file itself, which stops a build unless `lenient` can get past it. */
export class BrokenInput extends VrdfError {
  /** The message without its remedy. */
  readonly problem: string;

  constructor(
    place: string,
    readonly fault: string,
    private readonly remedy: string,
  ) {
    super('BAD_INPUT', `${printable(place)}: ${fault}. ${remedy}`);
    this.problem = `${printable(place)}: ${fault}.`;
  }

  /** The message, with its remedy only if that works for a file that cannot be changed. */
  get lastingMessage(): string {
    return LASTING_REMEDY.test(this.remedy) ? this.message : this.problem;
  }

  inOldCommit(): VrdfError {
    // All revisions after a change of syntax are unreadable, so --lenient would freeze the history there.
    if (this.remedy.includes('--convert')) return this;
    const lead = LASTING_REMEDY.test(this.remedy) ? 'Or' : 'An old commit cannot be changed:';
    return new VrdfError(
      'BAD_INPUT',
      `${this.lastingMessage} ${lead} pass --lenient, which repairs what it can, and otherwise keeps the file's earlier content.`,
    );
  }
}
