/** What is said on standard error. `--quiet` leaves out all but warnings and errors. */

import { printable } from '../common/errors.js';

export const messages = { isQuiet: false };

/** A message may have several lines, and may quote names and data. */
export function tell(text: string): void {
  console.error(text.split('\n').map(printable).join('\n'));
}

export function warn(text: string): void {
  tell(`warning: ${text}`);
}

export function say(text: string): void {
  if (!messages.isQuiet) tell(text);
}

export function note(text: string): void {
  say(`note: ${text}`);
}
