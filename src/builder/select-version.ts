import { VrdfError } from '../common/errors.js';
import { type Selector, Selectors } from '../query/selectors.js';
import type { Store } from '../query/store.js';
import { onBranch } from '../query/views.js';

/** The stored index of a version. A command that writes must not act on a doubtful selector. */
export function storedVersionOf(store: Store, selector: Selector, branch?: string): number {
  const refuse = (doubt: string): never => {
    const remedy = /^\d+$/.test(String(selector))
      ? `For that index, write version:${selector}.`
      : `For the label, write label:${selector}.`;
    throw new VrdfError('BAD_VERSION', `${doubt} ${remedy}`);
  };
  const { versions } = onBranch(store, branch);
  return versions.storedOf(new Selectors(versions, refuse).resolve(selector));
}
