import { VrdfError } from '../common/errors.js';
import { type Selector, Selectors } from '../query/selectors.js';
import type { Store } from '../query/store.js';
import { onBranch } from '../query/views.js';

/** The stored index of a version. A command that writes must not act on a doubtful selector. */
export function storedVersionOf(store: Store, selector: Selector, branch?: string): number {
  const { versions } = onBranch(store, branch);
  const refuse = (doubt: string): never => {
    const index = new Selectors(versions).resolve(selector);
    const remedy = /^\d+$/.test(String(selector)) ? 'For that index' : 'For the other';
    throw new VrdfError('BAD_VERSION', `${doubt} ${remedy}, write version:${index}.`);
  };
  return versions.storedOf(new Selectors(versions, refuse).resolve(selector));
}
