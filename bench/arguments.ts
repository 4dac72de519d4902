/** What the benchmarks take on their command lines. */

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { HISTORIES_FOLDER, PUBLIC_HISTORIES } from '../datasets/histories.js';

/** Ends the process without a stack trace. */
export function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

/** A path, or the name of a history that has been fetched. */
export function historyPath(given: string | undefined): string {
  const names = Object.keys(PUBLIC_HISTORIES);
  const remedy = `Give a path, or one of ${names.join(', ')}.`;
  if (given === undefined) refuse(`A history is missing. ${remedy}`);
  const path = [given, join(HISTORIES_FOLDER, given)].find((candidate) => existsSync(candidate));
  if (path !== undefined) return path;
  const name = basename(given);
  refuse(
    names.includes(name)
      ? `${given} is not here. To get it, run: npm run fetch-history -- ${name}`
      : `${given} does not exist. ${remedy}`,
  );
}

/** At least one. */
export function historyPaths(given: readonly string[]): string[] {
  return given.length > 0 ? given.map(historyPath) : [historyPath(undefined)];
}

export function partNamed<Part>(
  parts: Readonly<Record<string, Part>>,
  name: string | undefined,
): Part {
  if (name !== undefined && Object.hasOwn(parts, name)) return parts[name];
  refuse(
    `Name what to measure: ${Object.keys(parts).join(', ')}. docs/benchmarks.md explains each.`,
  );
}
