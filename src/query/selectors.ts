/** From the ways in which users name versions to their indexes. */

import { atVersion, type VersionTest } from '../../layers/ver/ver-layer.js';
import { parseDate } from '../common/dates.js';
import { quote, VrdfError } from '../common/errors.js';
import type { VersionInfo, VersionNotes } from '../format/version-table.js';
import type { VersionRange } from './ranges.js';
import { ELSEWHERE, type Versions } from './versions.js';

/**
 * A version. A number is an index. A string is an index, `version:N`, a label, `label:X`, `latest`,
 * an ISO date or instant, a branch, `branch:X`, or `BRANCH@DATE`; with an optional `~N` for N versions earlier.
 */
export type Selector = number | string | Date;

/**
 * The versions from one to another, both included: a pair, or `A..B`, where either end may be left
 * out.
 */
export type RangeSelector = readonly [first: Selector, last: Selector] | string;

/** One version, or any or all of a range. */
export type When = Selector | { readonly any: RangeSelector } | { readonly all: RangeSelector };

function bad(message: string): VrdfError {
  return new VrdfError('BAD_VERSION', message);
}

/** Those of the versions that are on the branch at hand; or else all. */
function preferOwn(indexes: number[], onlyOwn = false): number[] {
  const own = indexes.filter((index) => index < ELSEWHERE);
  return own.length > 0 || onlyOwn ? own : indexes;
}

/** The last of the rows whose date is not after the time. */
export function currentAmong(rows: readonly VersionInfo[], time: number): VersionInfo | undefined {
  return rows.findLast((row) => (parseDate(row.date ?? '')?.first ?? NaN) <= time);
}

export class Selectors {
  private labels: Map<string, number[]> | undefined;

  /** `onNote` is called when a selector may not mean what the user intended. */
  constructor(
    private readonly versions: Versions,
    private readonly onNote?: (note: string) => void,
  ) {}

  /** The index of a version; of the latest, if none is named. */
  resolve(selector: Selector | null | undefined): number {
    const { versions } = this;
    if (selector === undefined || selector === null) return versions.count - 1;
    let index: number | undefined;
    if (typeof selector === 'number') index = selector;
    else if (typeof selector === 'string') index = this.resolveText(selector);
    else if (selector instanceof Date) {
      index = this.currentAt(versions.rows, selector.getTime(), selector.toJSON());
    }
    if (index !== undefined && Number.isInteger(index) && versions.has(index)) {
      return index | 0;
    }
    throw this.unknown(String(selector));
  }

  resolveRange(range: RangeSelector): VersionRange {
    const ends = typeof range === 'string' ? /^(.*?)\.\.(.*)$/s.exec(range)?.slice(1) : range;
    if (ends?.length !== 2) {
      throw bad(`${quote(String(range))} is no range. Write FIRST..LAST, as in 0..latest.`);
    }
    const last = this.resolve(ends[1] === '' ? undefined : ends[1]);
    // Only a range that ends on another branch needs to be followed version by version.
    const line =
      last < ELSEWHERE ? undefined : this.versions.rowsTo(last).map(({ index }) => index);
    const first = ends[0] === '' ? (line?.[0] ?? 0) : this.resolve(ends[0]);
    if (line ? line.includes(first) : first <= last) return [first, last];
    throw bad(
      Math.max(first, last) < ELSEWHERE
        ? `the range from version ${first} to version ${last} runs backwards. Swap its ends.`
        : `${quote(String(ends[0]))} does not lead to ${quote(String(ends[1] || 'latest'))}. A range stays on one branch, and starts with the earlier version.`,
    );
  }

  /** A range whose indexes all count along the branch at hand. */
  resolveWithin(range: RangeSelector): VersionRange {
    const ends = this.resolveRange(range);
    if (ends[1] < ELSEWHERE) return ends;
    throw bad(`${quote(String(range))} ends on another branch. Pick that one with --branch.`);
  }

  resolveWhen(when: When | null | undefined): VersionTest {
    if (typeof when === 'object' && when !== null && ('any' in when || 'all' in when)) {
      const [from, to] = this.resolveRange('any' in when ? when.any : when.all);
      return { kind: 'any' in when ? 'any' : 'all', from, to };
    }
    const index = this.resolve(when);
    return atVersion(index);
  }

  /** Whether the text is some version's label, whatever else it looks like. */
  private isLabel(text: string): boolean {
    return this.indexesOf(text.replace(/^label:/, '')).length > 0;
  }

  private resolveText(text: string): number | undefined {
    const earlier = /^(.+)~(\d+)$/s.exec(text);
    if (!earlier || this.isLabel(text)) return this.resolveName(text);
    const index = this.resolveName(earlier[1]);
    if (index === undefined || !this.versions.has(index)) return undefined;
    const back = Number(earlier[2]);
    return index < ELSEWHERE ? index - back : this.versions.rowsTo(index).at(-1 - back)?.index;
  }

  private resolveName(text: string): number | undefined {
    const index = this.resolvePlain(text);
    const head = this.versions.branch && this.headOf(text);
    if (index !== undefined && index !== (head ?? index)) {
      this.onNote?.(
        `${quote(text)} is also a branch. For its head, write ${quote(`branch:${text}`)}.`,
      );
    }
    return index ?? this.onBranch(text) ?? this.onBranch(text.replace(/^branch:/, ''));
  }

  /** Every way to name a version but by its branch. */
  private resolvePlain(text: string): number | undefined {
    if (text === 'latest') return this.versions.count - 1;
    if (/^version:\d+$/.test(text)) return Number(text.slice('version:'.length));
    if (text.startsWith('label:')) {
      const label = text.slice('label:'.length);
      return this.labelled(label) ?? this.committed(label);
    }
    const isIndex = /^\d+$/.test(text) && Number(text) < this.versions.count;
    const labelled = this.labelled(text, isIndex);
    if (isIndex) {
      const index = Number(text);
      const similar = this.onNote && labelled === undefined ? this.labelLike(text) : undefined;
      if (similar !== undefined && !this.indexesOf(similar).includes(index)) {
        const { label } = this.versions.rows[index];
        this.onNote?.(
          `${text} is taken as an index${label === null ? '' : `: the version ${quote(label)}`}. For the version ${quote(similar)}, write that.`,
        );
      }
      if ((labelled ?? index) === index) return index;
      throw bad(
        `${text} is the index of one version and the label of another (index ${labelled}). ` +
          `Write version:${index} or label:${text}.`,
      );
    }
    const date = parseDate(text);
    return (
      labelled ??
      (date ? this.currentAt(this.versions.rows, date.last, text) : this.committed(text))
    );
  }

  private headOf(name: string): number | undefined {
    const branch = this.versions.lineage.branches.find((own) => own.name === name);
    return branch && this.versions.indexOf(branch.head);
  }

  /** `text` is the name of a branch, perhaps with `@` and a date. */
  private onBranch(text: string): number | undefined {
    const [, name, day = ''] = /^(.+)@(.+)$/s.exec(text) ?? [];
    const [head, date] = [this.headOf(name), parseDate(day)];
    if (head === undefined || !date) return this.headOf(text);
    return this.currentAt(this.versions.rowsTo(head), date.last, text);
  }

  /** The label that a bare number may have been meant for: 29.0 or v29 for 29. */
  private labelLike(text: string): string | undefined {
    const plain = (name: string): string => name.replace(/^\D*0*(?=\d)|(\.0+)+$/g, '');
    return this.names().find((name) => plain(name) === plain(text));
  }

  private names(): string[] {
    return this.versions.everyRow.flatMap(({ label, tags = [] }) =>
      label === null ? tags : [label, ...tags],
    );
  }

  /** Finds a version by its commit hash, which still selects it after it gets a tag. */
  private committed(text: string): number | undefined {
    if (!/^[\da-f]{7,64}$/.test(text)) return undefined;
    const fits = ({ commit }: VersionNotes): boolean =>
      commit?.startsWith(text.slice(0, commit.length)) ?? false;
    const { versions } = this;
    const found = preferOwn(
      versions.table.notes.flatMap((notes, stored) =>
        fits(notes) ? versions.indexOf(stored) : [],
      ),
    );
    return found.length === 1 ? found[0] : undefined;
  }

  private indexesOf(label: string): number[] {
    if (!this.labels) {
      this.labels = new Map();
      for (const { index, label, tags = [] } of this.versions.everyRow) {
        for (const name of label === null ? tags : [label, ...tags]) {
          if (!this.labels.get(name)?.push(index)) this.labels.set(name, [index]);
        }
      }
    }
    return this.labels.get(label) ?? [];
  }

  /** With `onlyOwn`, the labels of other branches do not count. */
  private labelled(label: string, onlyOwn = false): number | undefined {
    const indexes = preferOwn(this.indexesOf(label), onlyOwn);
    if (indexes.length <= 1) return indexes.at(0);
    const choices = indexes.slice(0, 5).map((index) => `version:${index}`);
    throw bad(`several versions have the label ${quote(label)}. Write ${choices.join(' or ')}.`);
  }

  private currentAt(rows: readonly VersionInfo[], time: number, text: string): number {
    const current = currentAmong(rows, time);
    if (current) return current.index;
    const first = rows.find((row) => row.date !== null);
    const cause = first ? `the first date is ${first.date}` : 'no version has a date';
    throw bad(`no version is current at ${text}: ${cause}. ${this.choices()}`);
  }

  private unknown(text: string): VrdfError {
    const similar = /\d/.test(text) ? this.labelLike(text) : undefined;
    const guess = similar === undefined ? '' : `Is ${quote(similar)} meant? `;
    return bad(`unknown version ${quote(text)}. ${guess}${this.choices()}`);
  }

  private choices(): string {
    const labels = this.versions.rows.flatMap((row) => row.label ?? []);
    const named =
      labels.length > 0
        ? `, or labels from ${quote(labels[0])} to ${quote(labels[labels.length - 1])}`
        : '';
    return `Versions are 0 to ${this.versions.count - 1}${named}; 'vrdf versions' lists them${this.versions.branch ? ", and 'vrdf branches' the branches" : ''}.`;
  }
}
