/** What is said on standard error besides warnings and errors, and so what `--quiet` leaves out. */

export const messages = { isQuiet: false };

export function say(text: string): void {
  if (!messages.isQuiet) console.error(text);
}

export function note(text: string): void {
  say(`note: ${text}`);
}
