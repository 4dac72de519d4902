/** The explorer's page: it opens the archive, and shows the view that the address names. */

import { messageOf, quote } from '../common/errors.js';
import { formatBytes } from '../common/units.js';
import { showBranchPicker } from './branch-picker.js';
import { ArchiveClient } from './client.js';
import { html } from './dom.js';
import { locateArchive } from './locate.js';
import type { ArchiveFile } from './protocol.js';
import { showDiff } from './views/changes.js';
import { showLog } from './views/log.js';
import { showOverview } from './views/overview.js';
import { showSearch } from './views/search.js';
import { showSparql } from './views/sparql.js';
import { showSummary } from './views/summary.js';
import { showTerm } from './views/term.js';
import { showTree } from './views/tree.js';
import { addressOf, partsOf, shownBranch, Visit } from './visit.js';
import type { ArchiveOverview } from './worker/questions.js';

const VIEWS = new Map<string, (visit: Visit) => void | Promise<void>>([
  ['', showOverview],
  ['summary', showSummary],
  ['tree', showTree],
  ['search', showSearch],
  ['term', showTerm],
  ['log', showLog],
  ['diff', showDiff],
  ['sparql', showSparql],
]);

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const [main, progress, fileInput] = [
  byId('main'),
  byId('progress'),
  byId('file') as HTMLInputElement,
];

/** `outlines` is by branch. */
let opened:
  | { client: ArchiveClient; outlines: Map<string | undefined, ArchiveOverview> }
  | undefined;
/** A new view starts at its top. After Back, the browser restores the place. */
let isFollowingLink = false;

function showProgress(bytes: number): void {
  progress.textContent = `Reading… ${formatBytes(bytes)}`;
}

/** Gives `fill` an empty page. If a later call replaces that page, the rest of `fill`'s output is not shown. */
async function present(fill: (target: HTMLElement) => void | Promise<void>): Promise<boolean> {
  const target = html('div');
  main.replaceChildren(target);
  main.ariaBusy = 'true';
  progress.textContent = 'Working…';
  try {
    await fill(target);
  } catch (error) {
    target.append(html('p', { role: 'alert' }, `Error: ${messageOf(error)}`));
  }
  if (target.isConnected) main.ariaBusy = 'false';
  return target.isConnected;
}

/** Its links stay on the branch that is shown. */
function updateHeader({ view, outline, parameters }: Visit): void {
  for (const link of document.querySelectorAll<HTMLAnchorElement>('header a')) {
    const [own] = partsOf(link.hash);
    link.href = addressOf(own);
    link.ariaCurrent = own === view && link.closest('nav') ? 'page' : null;
  }
  const picker = document.querySelector<HTMLSelectElement>('#branch');
  if (picker) picker.value = parameters.branch?.replace(/^branch:/, '') || outline.branches[0];
}

async function showView(): Promise<void> {
  if (!opened) return;
  const { client, outlines } = opened;
  const usedId = main.contains(document.activeElement) && document.activeElement?.id;
  client.cancel();
  if (isFollowingLink) scrollTo(0, 0);
  isFollowingLink = false;
  const branch = (client.branch = shownBranch());
  const isShown = await present(async (target) => {
    const outline = outlines.get(branch) ?? ((await client.ask('outline')) as ArchiveOverview);
    outlines.set(branch, outline);
    const visit = new Visit(location.hash, client, outline, target);
    updateHeader(visit);
    const show = VIEWS.get(visit.view);
    if (!show) throw new Error(`there is no view called ${quote(visit.view)}. Choose one above.`);
    return show(visit);
  });
  if (!isShown) return;
  document.title = [main.querySelector('h1')?.textContent ?? [], byId('name').textContent]
    .flat()
    .join(' · ');
  // Keep the keyboard focus on the control that was used, if the new view has it too.
  if (document.activeElement?.closest('main > div, #branch')) return;
  const next =
    (usedId && document.getElementById(usedId)) ||
    main.querySelector<HTMLElement>('[autofocus]') ||
    main;
  next.focus({ preventScroll: true });
  if (next.parentElement?.matches('.pager')) (next.closest('section') ?? main).scrollIntoView();
}

async function openFrom(locate: () => ArchiveFile | Promise<ArchiveFile>): Promise<void> {
  opened?.client.close();
  opened = undefined;
  await present(async (target) => {
    const client = new ArchiveClient(await locate(), showProgress);
    const outline = (await client.ask('outline')) as ArchiveOverview;
    if (!target.isConnected) return client.close();
    opened = { client, outlines: new Map([[undefined, outline]]) };
    showBranchPicker(byId('branches'), outline.branches);
    await showView();
  });
}

addEventListener(
  'click',
  ({ target }) => (isFollowingLink = Boolean((target as Element).closest('a[href^="#"]'))),
);
addEventListener('hashchange', () => void showView());
byId('stop').addEventListener('click', () => opened?.client.cancel());
fileInput.addEventListener('change', () => {
  const blob = fileInput.files?.[0];
  if (!blob) return;
  byId('name').textContent = blob.name;
  history.replaceState(null, '', addressOf('', { branch: undefined }));
  void openFrom(() => ({ name: blob.name, blob }));
});
void openFrom(() => locateArchive(showProgress));
