/** `--valid-at`. Few commands need this, so it is loaded on demand. */

import { PREDICATE } from '../../layers/dictionary/dictionary.js';
import { badOption, printable, VrdfError } from '../common/errors.js';
import { prefixesFor } from '../query/prefixes.js';
import type { Store } from '../query/store.js';
import { spanOf, TIMES } from '../query/valid-time/span.js';
import { validAt } from '../query/valid-time/view.js';
import { parseTermOrPattern } from '../terms/pattern-text.js';
import { warn } from './messages.js';
import type { Prefixes } from './options.js';

export interface ValidTimeFlags {
  readonly validAt?: string | undefined;
  readonly validFrom?: string | undefined;
  readonly validThrough?: string | undefined;
  readonly prefix?: Prefixes | undefined;
}

export function validView(store: Store, flags: ValidTimeFlags): Store {
  if (flags.validAt === undefined) {
    throw new VrdfError(
      'BAD_OPTION',
      '--valid-from and --valid-through name predicates. Give the date with --valid-at.',
    );
  }
  if (!spanOf(flags.validAt)) throw badOption('--valid-at', flags.validAt, TIMES);
  const predicateOf = (flag: string, text: string | undefined): string | undefined => {
    if (text === undefined) return undefined;
    const written = /^\w+:\/\//.test(text) ? `<${text}>` : text;
    const prefixes = prefixesFor(store, text, flags.prefix);
    const term = /^\d/.test(text) ? undefined : parseTermOrPattern(written, prefixes);
    if (typeof term !== 'string' || !/^<[^<]/.test(term)) {
      throw badOption(flag, text, 'a predicate, like schema:startDate');
    }
    if (store.idOf(PREDICATE, term) < 0) {
      warn(`${flag}: no triple has the predicate ${printable(term)}.`);
    }
    return term;
  };
  const validFrom = predicateOf('--valid-from', flags.validFrom);
  const validThrough = predicateOf('--valid-through', flags.validThrough);
  return validAt(store, flags.validAt, { validFrom, validThrough }, warn);
}
