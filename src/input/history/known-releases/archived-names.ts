/** The names by which an archive's versions can be found again among the inputs. */

import { inputLabelOf } from '../../../format/version-table.js';
import type { Discovery } from '../discovery.js';
import { releaseKeyOf } from '../version-names.js';

const withoutWords = (name: string): string => name.replace(/^\D+(?=\d)/, '');

export class ArchivedNames {
  private readonly inputLabels = new Map<string, number[]>();
  /** If several versions have the same name, these maps hold the last. */
  private readonly labels = new Map<string, number>();
  private readonly numbers = new Map<string, number>();

  /**
   * Files that were simply numbered left no labels. The names of the inputs, `given`, show whether the
   * numbers start at 0.
   */
  constructor(
    { earlier, record }: Pick<Discovery, 'earlier' | 'record'>,
    given: readonly (string | null)[],
  ) {
    const names = earlier.map(inputLabelOf);
    const lastNamed = names.findLastIndex((name) => name !== null);
    const firstNamed = names.findIndex((name) => name !== null);
    const start = given.some((name) => /^0+$/.test(name ?? '')) ? 0 : 1;
    // Release 1 did not record the last number.
    const lastNumber = record.changeset ?? names.length - 1 + (record.blankLabels ? start : 1);
    names.forEach((name, index) => {
      const number =
        index > lastNamed
          ? lastNumber - (names.length - 1 - index)
          : index < firstNamed
            ? start + index
            : null;
      const own = name ?? number;
      const key = releaseKeyOf(String(own));
      if (own !== null && !this.inputLabels.get(key)?.push(index)) {
        this.inputLabels.set(key, [index]);
      }
      if (name !== null) this.numbers.set(releaseKeyOf(withoutWords(name)), index);
      const { label } = earlier[index];
      if (label !== null) this.labels.set(releaseKeyOf(label), index);
    });
  }

  /** The versions that came from an input of this name. */
  allByInputLabel(name: string): readonly number[] {
    return this.inputLabels.get(releaseKeyOf(name)) ?? [];
  }

  byInputLabel(name: string): number | undefined {
    return this.allByInputLabel(name).at(-1);
  }

  /**
   * The version that this name may be another form of. Names change as a folder grows: the months `11`
   * and `12` become `2023-11` and `2023-12` once there is a second year.
   */
  bySimilarLabel(name: string): number | undefined {
    const shorter = [
      withoutWords(name),
      name.replace(/^\d{4}-/, ''),
      name.replace(/^\d{4}-\d\d-/, ''),
    ];
    return [
      ...shorter.map((own) => this.byInputLabel(own)),
      this.numbers.get(releaseKeyOf(name)),
    ].find((version) => version !== undefined);
  }

  /** The version that has this label now. */
  byLabel(name: string): number | undefined {
    return this.labels.get(releaseKeyOf(name));
  }
}
