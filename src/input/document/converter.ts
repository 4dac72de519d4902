/** Runs the user's converter on one file. Its command never passes through a shell. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { badOption, messageOf, printable, quote, VrdfError } from '../../common/errors.js';

const WORD = /(?:[^\s'"]|'[^']*'|"[^"]*")+/g;
const QUOTED = /'([^']*)'|"([^"]*)"/g;
const SHELL_OPERATOR = /^(\|\|?|&&|;|\d?>.*|<)$/;
const REPORTED_LINES = 5;
const REPORTED_CHARS = 200;

/** Quotes keep a word together. A backslash is an ordinary character, as Windows needs it in paths. */
export function wordsOfCommand(command: unknown): string[] {
  if (typeof command !== 'string' || command.replace(WORD, '').trim() !== '') {
    throw badOption('convert', command, 'a command in which every quote is closed');
  }
  const words = command.match(WORD) ?? [];
  if (words.some((word) => SHELL_OPERATOR.test(word))) {
    throw badOption(
      'convert',
      command,
      'one program and its arguments, as no shell runs it. Put pipes and redirections in a script',
    );
  }
  if (!words.slice(1).some((word) => word.includes('{in}'))) {
    throw badOption(
      'convert',
      command,
      "a command with {in}, like 'robot convert -i {in} -o {out}'",
    );
  }
  return words.map((word) => word.replace(QUOTED, '$1$2'));
}

function lastLinesOf(path: string): string {
  const lines = readFileSync(path, 'utf8')
    .split(/[\r\n]+/)
    // Drop the frames of a stack trace, which would push its cause out of the last lines.
    .filter((line) => line.trim() !== '' && !/^\s+(at |\.\.\. \d+ more)/.test(line));
  return lines
    .slice(-REPORTED_LINES)
    .map((line) => `\n    ${printable(line.trim().slice(0, REPORTED_CHARS))}`)
    .join('');
}

/** The path of the RDF, or why there is none. */
export type Conversion = { readonly output: string } | { readonly failure: string };

/** `folder` is a temporary folder for this conversion alone, and holds `input`. */
export async function runConverter(
  words: readonly string[],
  input: string,
  folder: string,
  signal: AbortSignal,
): Promise<Conversion> {
  const [output, log] = ['output.ttl', 'log'].map((name) => join(folder, name));
  const namesOutput = words.some((word) => word.includes('{out}'));
  const [program, ...args] = words.map((word) =>
    word.replace(/\{(in|out)\}/g, (_, slot) => (slot === 'in' ? input : output)),
  );
  signal.throwIfAborted();
  const files = [log, ...(namesOutput ? [] : [output])].map((path) => openSync(path, 'w'));
  const child = spawn(program, args, { stdio: ['ignore', files.at(-1), files[0]] });
  files.forEach((fd) => closeSync(fd));
  const stop = (): void => void child.kill('SIGKILL');
  signal.addEventListener('abort', stop);
  const [status, killedBy] = await once(child, 'exit')
    .catch((error) => {
      throw new VrdfError(
        'BAD_OPTION',
        `the converter ${quote(program)} cannot be started (${printable(messageOf(error))}). Install it, or give its path.`,
      );
    })
    .finally(() => signal.removeEventListener('abort', stop));
  signal.throwIfAborted();
  if (status === 0 && existsSync(output)) return { output };
  const cause = killedBy
    ? `was ended by ${killedBy}`
    : status === 0
      ? 'wrote nothing to {out}'
      : `failed with status ${status}`;
  const lines = lastLinesOf(log);
  return { failure: `the converter ${cause}${lines && `. Its last lines:${lines}`}` };
}
