/** Finds and decodes the terms of a remote dictionary in few round trips. */

import type { Dictionary } from '../../layers/dictionary/dictionary.js';
import type { GroupRange } from '../../layers/dictionary/terms.js';
import { compareBytes } from '../../succinct/buffers/byte-list.js';
import { floorIndex } from '../../succinct/integers/int-sequence.js';
import { LANDMARK_BYTES, type Landmark } from '../format/signposts.js';
import type { RemoteFile } from './remote-file.js';

/** A search reads the first terms of this many groups in each step. */
const PROBES = 5;

export function guideTerms(
  { terms, size, sectionKeys }: Dictionary,
  file: RemoteFile,
  landmarks: readonly (readonly Landmark[])[],
): void {
  const { groups } = terms;
  const firstKeys = new Int32Array(groups.count + 1);
  groups.listFirstKeys(firstKeys);

  /** The groups between the two landmarks around a term. One that was cut short may lie on either side. */
  function between(sought: Uint8Array, section: number): GroupRange {
    const start = sought.subarray(0, LANDMARK_BYTES);
    const own = landmarks[section] ?? [];
    const before = own.findLast(({ text }) => compareBytes(text, start) < 0);
    const after = own.find(({ text }) => compareBytes(text, start) > 0);
    const groupAt = ({ place }: Landmark): number =>
      floorIndex(firstKeys, sectionKeys[section] + place);
    const [first, end] = groups.sectionGroups.slice(section, section + 2);
    return [
      before ? Math.min(end, groupAt(before)) : first,
      after ? Math.min(end, groupAt(after) + 1) : end,
    ];
  }

  /** The one group of a section that may have the term. */
  function narrow(sought: Uint8Array, section: number): GroupRange {
    let [first, end] = between(sought, section);
    while (first < end) {
      const [from, count] = [first, end - first];
      const steps = Math.min(count, PROBES + 1);
      const probes = Array.from(
        { length: steps },
        (_, i) => from + Math.floor((i * count) / steps),
      );
      // In the last step, the first group is fetched too, as it may be the one.
      file.rehearse(steps, (i) => (i > 0 || steps === count) && terms.load(firstKeys[probes[i]]));
      for (const group of probes.slice(1)) {
        terms.load(firstKeys[group]);
        if (compareBytes(terms.text.bytes.subarray(terms.start, terms.end), sought) <= 0) {
          first = group;
        } else end = Math.min(end, group);
      }
      if (steps === count) break;
    }
    return [first, Math.max(first, end)];
  }

  terms.guide = {
    beforeKeys(keys, count) {
      const wanted = [...new Set(keys.subarray(0, count))].filter((key) => key >= 0 && key < size);
      file.rehearse(wanted.length, (i) => terms.load(wanted[i]));
    },
    groupsOf(sought, sections) {
      file.rehearse(sections.length, (i) => narrow(sought, sections[i]));
      return sections.map((section) => narrow(sought, section));
    },
  };
}
