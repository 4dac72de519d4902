/** Finds misspelt keys in an object. Any other unknown key is allowed. */
import { quote } from './errors.js';

/** Whether one insertion, deletion, change or swap makes one text the other. */
function differByOneEdit(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [x, y] = [a.slice(same), b.slice(same)];
  return (
    x.slice(1) === y.slice(1) ||
    x.slice(1) === y ||
    x === y.slice(1) ||
    (x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2))
  );
}

export class KeyChecker {
  /** `aliases` are synonyms of known keys, which a check of the spelling would not find. */
  constructor(
    private readonly known: readonly string[],
    private readonly aliases: Readonly<Record<string, string>> = {},
  ) {}

  /** Returns a sentence about the first misspelt key whose correct key is absent, if there is one. */
  nearMissIn(given: object): string | undefined {
    for (const key in given) {
      if (this.known.includes(key)) continue;
      const meant = this.meaningOf(key);
      if (meant !== undefined && !(meant in given)) {
        return `the key ${quote(key)} is unknown. Write ${quote(meant)}.`;
      }
    }
    return undefined;
  }

  private meaningOf(key: string): string | undefined {
    const plain = key.toLowerCase().replace(/[\s_-]/g, '');
    if (Object.hasOwn(this.aliases, plain)) return this.aliases[plain];
    // Words of up to four letters are too much alike for most edits to count: "data" is not a misspelt
    // "date".
    const isShuffled = (name: string): boolean =>
      [...plain].sort().join() === [...name].sort().join();
    return this.known.find(
      (name) =>
        differByOneEdit(plain, name.toLowerCase()) &&
        (name.length > 4 || plain === `${name}s` || isShuffled(name)),
    );
  }
}
