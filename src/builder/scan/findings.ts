/** Sums up what the scan found besides triples: faults, prefixes and the links between patches. */

import { floorIndex } from '../../../succinct/integers/int-sequence.js';
import { printable, quote } from '../../common/errors.js';
import { counted, formatCount } from '../../common/units.js';
import { lineTo, parentOf } from '../../format/lineage.js';
import { joinPrefixes, type ReadingRecord } from '../../format/reading-record.js';
import { type Faults, UNREADABLE_REVISION, type VersionNotes } from '../../format/version-table.js';
import type { Warn } from '../../input/document/document.js';
import type { FaultReport } from '../../input/document/fault-log.js';
import type { Piece } from '../../input/plan.js';
import type { BuildJob } from '../job.js';
import type { Finding } from './task.js';

export type Findings = readonly (readonly [Piece, Finding])[];

const UNREADABLE: Faults = { skipped: { [UNREADABLE_REVISION]: 1 }, repaired: {} };
const NAMED_REVISIONS = 5;

/** Adds up the reports. The causes are sorted, so that equal faults are saved as equal bytes. */
function sumFaults(reports: readonly Faults[]): Faults {
  const sum = (key: keyof Faults): Record<string, number> => {
    const totals = new Map<string, number>();
    for (const [cause, count] of reports.flatMap((report) => Object.entries(report[key]))) {
      totals.set(cause, (totals.get(cause) ?? 0) + count);
    }
    return Object.fromEntries([...totals].sort(([a], [b]) => (a < b ? -1 : 1)));
  };
  return { skipped: sum('skipped'), repaired: sum('repaired') };
}

function warnOfFaults(reports: readonly FaultReport[], warn: Warn): void {
  for (const [verb, counts] of Object.entries<Record<string, number>>({ ...sumFaults(reports) })) {
    const causes = Object.entries(counts).map(([cause, count]) => {
      return `\n  ${formatCount(count)} × ${cause}, first at ${reports.find((report) => report.places[cause])?.places[cause]}`;
    });
    const total = Object.values(counts).reduce((sum, count) => sum + count, 0);
    if (total > 0) warn(`${verb} ${counted(total, 'line')}:${causes.join('')}`);
  }
}

function warnOfUnreadable(findings: Findings, warn: Warn): void {
  const problems = findings
    .filter(([, { unreadable }]) => unreadable)
    .sort(([a], [b]) => a.versions[0] - b.versions[0])
    .map(([, { unreadable }]) => `\n  ${unreadable}`);
  if (problems.length === 0) return;
  const more = problems.length - NAMED_REVISIONS;
  warn(
    `${counted(problems.length, 'revision')} could not be read. Such a file keeps its earlier content, if it had any, so its changes are missing from the history:` +
      problems.slice(0, NAMED_REVISIONS).join('') +
      (more > 0 ? `\n  and ${formatCount(more)} more` : ''),
  );
}

/** The versions, each with the faults of all its pieces. */
export function notesWithFaults(
  versions: readonly VersionNotes[],
  findings: Findings,
  warn: Warn,
): readonly VersionNotes[] {
  warnOfFaults(
    findings.flatMap(([, { faults }]) => faults ?? []),
    warn,
  );
  warnOfUnreadable(findings, warn);
  const reports = new Map<number, Faults[]>();
  for (const [{ versions: ranges }, { faults, unreadable }] of findings) {
    const report = unreadable ? UNREADABLE : faults;
    for (let i = 0; report && i < ranges.length; i += 2) {
      for (let version = ranges[i]; version <= ranges[i + 1]; version++) {
        if (!reports.get(version)?.push(report)) reports.set(version, [report]);
      }
    }
  }
  if (reports.size === 0) return versions;
  return versions.map((version, index) => {
    const found = reports.get(index);
    return found
      ? { ...version, faults: sumFaults([...(version.faults ? [version.faults] : []), ...found]) }
      : version;
  });
}

/** The ID of the patch that the main branch ends with. Warns where a patch does not follow the one before it. */
function followPatches(
  { record, firstNew, lineage }: BuildJob,
  findings: Findings,
  warn: Warn,
): string | undefined {
  const links = findings.flatMap(([piece, { links }]) =>
    links ? [{ ...links, piece, version: piece.versions[0] }] : [],
  );
  const { head } = lineage.branches[0];
  const oldHead = lineTo(lineage, head).findLast((version) => version < firstNew);
  const ids = new Map([[oldHead, record.patch]]);
  for (const { id, prev, piece, version } of links.sort((a, b) => a.version - b.version)) {
    const before = ids.get(parentOf(lineage, version));
    const name = printable(piece.document.name);
    if (before !== undefined && id === before) {
      warn(`${name} has the ID of the patch before it. Was it given twice?`);
    } else if (before !== undefined && before !== (prev ?? before)) {
      warn(
        `${name}: its prev header is ${quote(prev ?? '')}, but it follows the patch ${quote(before)}. Is a patch missing, or out of order?`,
      );
    }
    ids.set(version, id);
  }
  return ids.get(head);
}

export function recordWithFindings(job: BuildJob, findings: Findings, warn: Warn): ReadingRecord {
  const main = lineTo(job.lineage, job.lineage.branches[0].head);
  // What only other branches declare counts as the oldest.
  const lastVersion = ({ versions }: Piece): number =>
    versions.findLast((own) => main[floorIndex(main, own)] === own) ?? -1;
  // If one version declares a prefix twice, the greater IRI wins, so that file names do not affect the
  // result.
  const declared = findings
    .flatMap(([piece, { prefixes }]) =>
      [...(prefixes ?? [])].map(([name, iri]) => ({ name, iri, version: lastVersion(piece) })),
    )
    .sort((a, b) => a.version - b.version || (a.iri < b.iri ? -1 : a.iri > b.iri ? 1 : 0));
  const entriesOf = (isOfMain: boolean): [string, string][] =>
    declared.filter(({ version }) => version >= 0 === isOfMain).map(({ name, iri }) => [name, iri]);
  return {
    ...job.record,
    patch: followPatches(job, findings, warn),
    prefixes: joinPrefixes([
      ...entriesOf(false),
      ...Object.entries(job.record.prefixes ?? {}),
      ...entriesOf(true),
    ]),
  };
}
