/** Options and arguments that several commands share. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { readContainer } from '../format/node-file.js';
import { type IdPattern, resolvePattern } from '../query/id-pattern.js';
import { Store } from '../query/store.js';
import { ANY_TRIPLE, parsePattern } from '../terms/pattern-text.js';

export function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 0.');
}

export type Prefixes = [name: string, iri: string][];

function addPrefix(text: string, prefixes: Prefixes = []): Prefixes {
  const match = /^([\w.-]*)(?::?=|: ?)<?([^<>]+)>?$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write NAME=IRI, as in ex=http://example.org/.');
  return [...prefixes, [match[1], match[2]]];
}

export function formatOption(formats: readonly string[]): Option {
  return new Option('--format <format>', 'how to print').choices(formats).default(formats[0]);
}

/** A command that takes an archive and a pattern. */
export function patternCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<file>', 'an archive')
    .argument('[pattern]', `one argument, like '?s rdfs:label "x"@en' (default: every triple)`)
    .option('--prefix <name=iri>', 'a prefix for the pattern; may be repeated', addPrefix);
}

/** Opens an archive for `use`, and explains any fault that is found in it on the way. */
export function withStore<Result>(file: string, use: (store: Store) => Result): Result {
  const store = new Store(readContainer(file));
  return store.guard(() => use(store));
}

export async function withPattern(
  file: string,
  text: string | undefined,
  prefixes: Prefixes | undefined,
  use: (store: Store, pattern: IdPattern) => void | Promise<void>,
): Promise<void> {
  const pattern = text === undefined ? ANY_TRIPLE : parsePattern(text, prefixes);
  const store = new Store(readContainer(file));
  try {
    await use(store, resolvePattern(store, pattern));
  } catch (error) {
    throw store.explain(error);
  }
}
