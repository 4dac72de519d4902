/** The compressions, by their first bytes. Each decoder is loaded when it is first needed. */
import type { Chunks } from '../bytes/chunks.js';
import { type Feed, withFeed } from './feed.js';
import { gunzip } from './gzip.js';

interface Compression {
  readonly name: string;
  /** Matches the first bytes in hexadecimal. */
  readonly magic: RegExp;
  undo(chunks: Chunks): Chunks;
}

function fed(load: () => Promise<(feed: Feed) => Chunks>): Compression['undo'] {
  return (chunks) =>
    withFeed(chunks, async function* (feed) {
      yield* (await load())(feed);
    });
}

export const COMPRESSIONS: readonly Compression[] = [
  { name: 'gzip', magic: /^1f8b/, undo: gunzip },
  {
    name: 'bzip2',
    magic: /^425a683[1-9]/,
    undo: fed(async () => (await import('./bzip2.js')).bunzip2),
  },
  { name: 'xz', magic: /^fd377a585a00/, undo: fed(async () => (await import('./xz/xz.js')).unxz) },
  {
    name: 'zstd',
    magic: /^(28b52ffd|5.2a4d18)/,
    undo: fed(async () => (await import('./zstd.js')).unzstd),
  },
];

/** These are detected only so that the error can name the format and the command that unpacks it. */
export const UNSUPPORTED_COMPRESSIONS = [
  { name: 'lzma', magic: /^5d0000/, command: 'unlzma' },
  { name: 'lzip', magic: /^4c5a4950/, command: 'lzip -d' },
  { name: 'lz4', magic: /^04224d18/, command: 'unlz4' },
  { name: 'lzop', magic: /^894c5a4f/, command: 'lzop -d' },
  { name: 'compress', magic: /^1f9d/, command: 'gunzip' },
  { name: '7-Zip', magic: /^377abcaf271c/, command: '7z x' },
  { name: 'RAR', magic: /^526172211a07/, command: 'unrar x' },
];

export function formatOf<Format extends { magic: RegExp }>(
  formats: readonly Format[],
  head: Buffer,
): Format | undefined {
  const hex = head.toString('hex', 0, 6);
  return formats.find(({ magic }) => magic.test(hex));
}
