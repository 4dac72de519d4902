/** Asks before a view fetches much of a large archive. */

import { formatBytes } from '../common/units.js';
import { button, html } from './dom.js';

/** Returns a function that takes the question off the page. */
export function askConsent(missingBytes: number, onConsent: () => void): () => void {
  const main = document.getElementById('main') as HTMLElement;
  const consent = button('Fetch what it needs', () => {
    question.remove();
    main.ariaBusy = 'true';
    main.focus({ preventScroll: true });
    onConsent();
  });
  consent.id = 'fetch-more';
  const question = html(
    'p',
    { role: 'alert' },
    `This view needs more of the archive: at most ${formatBytes(missingBytes)}. `,
    consent,
  );
  main.append(question);
  main.ariaBusy = 'false';
  return () => question.remove();
}
