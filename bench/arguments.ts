/** What the benchmarks take on their command lines. */

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Argument } from 'commander';
import { HISTORIES_FOLDER, PUBLIC_HISTORIES } from '../datasets/histories.js';

/** Ends the process without a stack trace. */
export function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

/** A path, or the name of a history that has been fetched. */
function historyPath(given: string): string {
  const names = Object.keys(PUBLIC_HISTORIES);
  const path = [given, join(HISTORIES_FOLDER, given)].find((candidate) => existsSync(candidate));
  if (path !== undefined) return path;
  const name = basename(given);
  refuse(
    names.includes(name)
      ? `${given} is not here. To get it, run: npm run fetch-history -- ${name}`
      : `${given} does not exist. Give a path, or one of ${names.join(', ')}.`,
  );
}

function positiveNumber(given: string): number {
  return Number(given) > 0 ? Number(given) : refuse(`${given} is not a number above 0.`);
}

/** An argument's name says how it is parsed. */
export function addParser(argument: Argument): void {
  const parse = { history: historyPath, triples: positiveNumber, exponent: positiveNumber }[
    argument.name()
  ];
  if (!parse) return;
  argument.argParser<unknown>((given, earlier = []) =>
    argument.variadic ? [...(earlier as unknown[]), parse(given)] : parse(given),
  );
}
