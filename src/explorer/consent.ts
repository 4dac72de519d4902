/** Asks before a view fetches much of a large archive. */

import { formatBytes } from '../common/units.js';
import { html } from './dom.js';

/** Returns a function that takes the question off the page. */
export function askConsent(missingBytes: number, onConsent: () => void): () => void {
  const main = document.getElementById('main') as HTMLElement;
  const button = html('button', { id: 'fetch-more', type: 'button' }, 'Fetch what it needs');
  const question = html(
    'p',
    { role: 'alert' },
    `This view needs more of the archive: at most ${formatBytes(missingBytes)}. `,
    button,
  );
  button.addEventListener('click', () => {
    question.remove();
    main.ariaBusy = 'true';
    main.focus({ preventScroll: true });
    onConsent();
  });
  main.append(question);
  main.ariaBusy = 'false';
  return () => question.remove();
}
