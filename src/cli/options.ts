/** Values of options that several commands share. */
import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 0.');
}

export function milliseconds(seconds: string): number {
  if (/^\d*\.?\d+$/.test(seconds) && Number(seconds) > 0) return 1000 * Number(seconds);
  throw new InvalidArgumentError('Give a number of seconds above 0.');
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export type Prefixes = [name: string, iri: string][];
export function addPrefix(text: string, prefixes: Prefixes = []): Prefixes {
  const match = /^([\w.-]*)(?::?=|: ?)<?([^<>]+)>?$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write NAME=IRI, as in ex=http://example.org/.');
  return [...prefixes, [match[1], match[2]]];
}

export function formatOption(formats: readonly string[]): Option {
  return new Option('--format <format>', 'how to print').choices(formats).default(formats[0]);
}
