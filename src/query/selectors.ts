/** From the ways in which users name versions to their indexes. */

import type { VersionTest } from '../../layers/ver/ver-layer.js';
import { parseDate } from '../common/dates.js';
import { quote, VrdfError } from '../common/errors.js';
import type { VersionNotes, VersionTable } from '../format/version-table.js';
import type { VersionRange } from './ranges.js';

/**
 * A version. A number is an index. A string is an index, `version:N`, a label, `label:X`, `latest`,
 * or an ISO date or instant, with an optional `~N` for N versions earlier.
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

export class Selectors {
  private labels: Map<string, number[]> | undefined;

  /** `onNote` is called when a selector may not mean what the user intended. */
  constructor(
    private readonly table: VersionTable,
    private readonly onNote?: (note: string) => void,
  ) {}

  /** The index of a version; of the latest, if none is named. */
  resolve(selector: Selector | null | undefined): number {
    const { count } = this.table;
    if (selector === undefined || selector === null) return count - 1;
    let index: number | undefined;
    if (typeof selector === 'number') index = selector;
    else if (typeof selector === 'string') index = this.resolveText(selector);
    else if (selector instanceof Date) {
      index = this.currentAt(selector.getTime(), selector.toJSON());
    }
    if (index !== undefined && Number.isInteger(index) && index >= 0 && index < count) {
      return index | 0;
    }
    throw this.unknown(String(selector));
  }

  resolveRange(range: RangeSelector): VersionRange {
    const ends = typeof range === 'string' ? /^(.*?)\.\.(.*)$/s.exec(range)?.slice(1) : range;
    if (ends?.length !== 2) {
      throw bad(`${quote(String(range))} is no range. Write FIRST..LAST, as in 0..latest.`);
    }
    const first = ends[0] === '' ? 0 : this.resolve(ends[0]);
    const last = this.resolve(ends[1] === '' ? undefined : ends[1]);
    if (first <= last) return [first, last];
    throw bad(`the range from version ${first} to version ${last} runs backwards. Swap its ends.`);
  }

  resolveWhen(when: When | null | undefined): VersionTest {
    if (typeof when === 'object' && when !== null && ('any' in when || 'all' in when)) {
      const [from, to] = this.resolveRange('any' in when ? when.any : when.all);
      return { kind: 'any' in when ? 'any' : 'all', from, to };
    }
    const index = this.resolve(when);
    return { kind: 'any', from: index, to: index };
  }

  /** Whether the text is some version's label, whatever else it looks like. */
  private isLabel(text: string): boolean {
    return this.indexesOf(text.replace(/^label:/, '')).length > 0;
  }

  private resolveText(text: string): number | undefined {
    const earlier = /^(.+)~(\d+)$/s.exec(text);
    if (!earlier || this.isLabel(text)) return this.resolveName(text);
    const index = this.resolveName(earlier[1]);
    return index === undefined || index >= this.table.count
      ? undefined
      : index - Number(earlier[2]);
  }

  private resolveName(text: string): number | undefined {
    if (text === 'latest') return this.table.count - 1;
    if (/^version:\d+$/.test(text)) return Number(text.slice('version:'.length));
    if (text.startsWith('label:')) {
      const label = text.slice('label:'.length);
      return this.labelled(label) ?? this.committed(label);
    }
    const labelled = this.labelled(text);
    if (/^\d+$/.test(text) && Number(text) < this.table.count) {
      const index = Number(text);
      const similar = this.onNote && labelled === undefined ? this.labelLike(text) : undefined;
      if (similar !== undefined && !this.indexesOf(similar).includes(index)) {
        const { label } = this.table.notes[index];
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
    if (labelled !== undefined) return labelled;
    const date = parseDate(text);
    return date ? this.currentAt(date.last, text) : this.committed(text);
  }

  /** The label that a bare number may have been meant for: 29.0 or v29 for 29. */
  private labelLike(text: string): string | undefined {
    const plain = (name: string): string => name.replace(/^\D*0*(?=\d)|(\.0+)+$/g, '');
    return this.names().find((name) => plain(name) === plain(text));
  }

  private names(): string[] {
    return this.table.notes.flatMap(({ label, tags = [] }) =>
      label === null ? tags : [label, ...tags],
    );
  }

  /** Finds a version by its commit hash, which still selects it after it gets a tag. */
  private committed(text: string): number | undefined {
    if (!/^[\da-f]{7,64}$/.test(text)) return undefined;
    const fits = ({ commit }: VersionNotes): boolean =>
      commit?.startsWith(text.slice(0, commit.length)) ?? false;
    const index = this.table.notes.findIndex(fits);
    return index >= 0 && index === this.table.notes.findLastIndex(fits) ? index : undefined;
  }

  private indexesOf(label: string): number[] {
    if (!this.labels) {
      this.labels = new Map();
      for (const [index, { label, tags = [] }] of this.table.notes.entries()) {
        for (const name of label === null ? tags : [label, ...tags]) {
          if (!this.labels.get(name)?.push(index)) this.labels.set(name, [index]);
        }
      }
    }
    return this.labels.get(label) ?? [];
  }

  private labelled(label: string): number | undefined {
    const indexes = this.indexesOf(label);
    if (indexes.length <= 1) return indexes.at(0);
    const choices = indexes.slice(0, 5).map((index) => `version:${index}`);
    throw bad(`several versions have the label ${quote(label)}. Write ${choices.join(' or ')}.`);
  }

  private currentAt(time: number, text: string): number {
    const dated = this.table.rows.filter((row) => row.date !== null);
    const current = dated.findLast((row) => (parseDate(row.date ?? '')?.first ?? NaN) <= time);
    if (current) return current.index;
    const cause = dated[0] ? `the first date is ${dated[0].date}` : 'no version has a date';
    throw bad(`no version is current at ${text}: ${cause}. ${this.choices()}`);
  }

  private unknown(text: string): VrdfError {
    const similar = /\d/.test(text) ? this.labelLike(text) : undefined;
    const guess = similar === undefined ? '' : `Is ${quote(similar)} meant? `;
    return bad(`unknown version ${quote(text)}. ${guess}${this.choices()}`);
  }

  private choices(): string {
    const labels = this.table.rows.flatMap((row) => row.label ?? []);
    const named =
      labels.length > 0
        ? `, or labels from ${quote(labels[0])} to ${quote(labels[labels.length - 1])}`
        : '';
    return `Versions are 0 to ${this.table.count - 1}${named}; 'vrdf versions' lists them.`;
  }
}
