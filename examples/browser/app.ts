import { type Archive, openArchive, type Pattern } from 'vrdf';
import { messageOf } from '../../src/errors.js';
import { parsePattern } from '../../src/terms/pattern-text.js';
import { counted, formatBytes, formatCount } from '../../src/units.js';
import { diffRow, lifeRow } from './rows.js';

const PAGE_ROWS = 100;

const byId = (id: string): HTMLInputElement => document.getElementById(id) as HTMLInputElement;
const [patternBox, slider] = [byId('pattern'), byId('version')];

let archive: Archive | undefined;
let limit = PAGE_ROWS;

function showError(error?: unknown): void {
  byId('error').hidden = error === undefined;
  byId('error').textContent =
    error === undefined ? '' : messageOf(error).replace(/; --prefix .*/, '.');
}

function typedPattern(): Pattern {
  if (patternBox.value.trim() === '') return {};
  const [subject, predicate, object] = parsePattern(patternBox.value);
  return { subject, predicate, object };
}

function showDiff(opened: Archive, pattern: Pattern, version: number): void {
  const changes = opened.changes(pattern).find((change) => change.version === version);
  byId('diff-count').textContent =
    `${formatCount(changes?.added ?? 0)} added, ${formatCount(changes?.removed ?? 0)} removed`;
  const rows =
    version > 0
      ? [...opened.diff(pattern, version - 1, version, { limit })]
      : Array.from(opened.mat(pattern, 0, { limit }), (quad) => ({ quad, added: true }));
  byId('diff').replaceChildren(...rows.map(diffRow));
}

function showLives(opened: Archive, pattern: Pattern, version: number): void {
  const { length } = opened.versions;
  const lives = opened.ver(pattern, { limit });
  byId('life-count').textContent =
    `${formatCount(opened.mat(pattern, version).count())} of ${counted(lives.count(), 'triple')} hold at this version`;
  byId('lives').style.setProperty('--now', `${(100 * (version + 0.5)) / length}%`);
  byId('lives').replaceChildren(...Array.from(lives, (row) => lifeRow(row, version, length)));
  byId('more').hidden = lives.count() <= limit;
}

function render(): void {
  if (!archive) return;
  const { index, label, date } = archive.versions[slider.valueAsNumber];
  byId('version-name').textContent = [
    `${index} of 0–${slider.max}`,
    label,
    date && !label?.includes(date) ? date : null,
  ]
    .filter((part) => part !== null)
    .join(' · ');
  try {
    const pattern = typedPattern();
    showDiff(archive, pattern, index);
    showLives(archive, pattern, index);
    showError();
  } catch (error) {
    showError(error);
  }
}

function restart(): void {
  limit = PAGE_ROWS;
  render();
}

async function open(name: string, source: string | File | undefined): Promise<void> {
  if (!source) return;
  try {
    archive = await openArchive(typeof source === 'string' ? source : await source.arrayBuffer());
  } catch (error) {
    showError(messageOf(error).replace('the given data', name));
    return;
  }
  const { versions, triples, bytes } = archive.info();
  byId('summary').textContent =
    `${name}: ${counted(versions, 'version')}, ${counted(triples, 'distinct triple')}, ${formatBytes(bytes)}`;
  slider.max = slider.value = String(versions - 1);
  byId('explorer').hidden = false;
  restart();
}

const openFile = (files: FileList | null | undefined): Promise<void> =>
  open(files?.[0]?.name ?? '', files?.[0]);

byId('file').addEventListener('change', () => openFile(byId('file').files));
document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  event.preventDefault();
  void openFile(event.dataTransfer?.files);
});
slider.addEventListener('input', render);
patternBox.addEventListener('change', restart);
byId('more').addEventListener('click', () => {
  limit += PAGE_ROWS;
  render();
});
byId('explorer').addEventListener('click', ({ target }) => {
  const { pattern } = (target as HTMLElement).dataset;
  if (pattern === undefined) return;
  patternBox.value = pattern;
  restart();
});

const address = new URLSearchParams(location.search).get('archive') ?? '';
await open(address.replace(/.*\//, ''), address);
