/** A list of terms under the search box, which follows what is typed. */

import { go } from '../controls.js';
import { faint, html } from '../dom.js';
import type { Shown } from '../protocol.js';
import { nameOf, termAddress } from '../terms.js';
import { titleOf } from '../values.js';
import type { Visit } from '../visit.js';
import type { TermHit } from '../worker/term-search.js';

const PAUSE_MILLISECONDS = 120;
const MIN_CHARS = 2;

/** `box` must be in a form that has the field `at`. */
export function suggestFor(visit: Visit, box: HTMLInputElement): void {
  const list = html('ul', {
    id: 'suggestions',
    class: 'card',
    role: 'listbox',
    'aria-label': 'Suggestions',
    hidden: true,
  });
  let hits: Shown<readonly TermHit[]> = [];
  let active = -1;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isAsking = false;
  const chosenVersion = (): string | undefined =>
    (new FormData(box.form ?? undefined).get('at') as string) || undefined;
  const open = (place: number): void => go(termAddress(hits[place].term, chosenVersion()));

  function activate(place: number): void {
    active = place;
    for (const [i, option] of [...list.children].entries()) {
      option.ariaSelected = String(i === place);
    }
    if (place < 0) box.removeAttribute('aria-activedescendant');
    else box.setAttribute('aria-activedescendant', list.children[place].id);
  }

  function offer(found: Shown<readonly TermHit[]>): void {
    hits = found;
    const options = hits.map((hit, i) => {
      const option = html(
        'li',
        { id: `suggestion-${i}`, role: 'option' },
        html('bdi', {}, titleOf(hit)),
        Boolean(hit.label) && html('span', { class: 'term faint' }, ` ${nameOf(hit.term)}`),
        hit.isGone && faint(' (no longer used)'),
      );
      option.addEventListener('click', () => open(i));
      return option;
    });
    list.replaceChildren(...options);
    list.hidden = hits.length === 0;
    box.ariaExpanded = String(!list.hidden);
    activate(-1);
  }

  /** One question is open at a time, so that fast typing does not queue a search for each letter. */
  async function update(): Promise<void> {
    const text = box.value.trim();
    if (isAsking || !box.isConnected) return;
    if (text.length < MIN_CHARS) return offer([]);
    isAsking = true;
    // Leaving the view cancels the question. Any other fault is shown when the search itself runs.
    const found = await visit.ask('suggest', text, chosenVersion()).catch(() => []);
    isAsking = false;
    if (text !== box.value.trim()) await update();
    else if (document.activeElement === box) offer(found);
  }

  Object.assign(box, {
    role: 'combobox',
    ariaAutoComplete: 'list',
    ariaExpanded: 'false',
    autocomplete: 'off',
  });
  box.setAttribute('aria-controls', list.id);
  box.after(list);
  box.addEventListener('input', () => {
    activate(-1);
    clearTimeout(timer);
    timer = setTimeout(() => void update(), PAUSE_MILLISECONDS);
  });
  box.addEventListener('blur', () => offer([]));
  // Otherwise the box would lose the focus, and the list close, before the click.
  list.addEventListener('mousedown', (event) => event.preventDefault());
  box.addEventListener('keydown', (event) => {
    if (hits.length === 0 || event.isComposing) return;
    if (event.key === 'ArrowDown') activate((active + 1) % hits.length);
    else if (event.key === 'ArrowUp') activate((active > 0 ? active : hits.length) - 1);
    else if (event.key === 'Escape') offer([]);
    else if (event.key === 'Enter' && active >= 0) open(active);
    else return;
    event.preventDefault();
  });
}
