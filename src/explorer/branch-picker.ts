/** The choice of a branch, in the page's header. */

import { go } from './controls.js';
import { html } from './dom.js';
import { addressOf, partsOf } from './visit.js';

/** Versions and pages are counted along a branch, so these parameters would mean something else on another. */
const ALONG_BRANCH = /^(at|from|to|since|page|subject|object|predicate|graph|classes|predicates)$/;

/** It stays empty if there is only one branch. */
export function showBranchPicker(place: HTMLElement, branches: readonly string[]): void {
  place.replaceChildren();
  if (branches.length < 2) return;
  const select = html(
    'select',
    { id: 'branch' },
    branches.map((name) => html('option', { value: name }, name)),
  );
  select.addEventListener('change', () => {
    const [view, parameters] = partsOf(location.hash);
    const kept = Object.entries(parameters).filter(([name]) => !ALONG_BRANCH.test(name));
    go(
      addressOf(view, {
        ...Object.fromEntries(kept),
        branch: select.selectedIndex > 0 ? select.value : undefined,
      }),
    );
  });
  place.append(html('label', { for: select.id, class: 'faint' }, 'Branch'), select);
}
