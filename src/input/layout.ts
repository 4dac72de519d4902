/** Recognises how documents make up a history. */
import { VrdfError } from '../errors.js';
import { type ChangesetName, dateIn, isCounter, parseChangesetName, stemOf } from './names.js';
import type { Document, Plan } from './plan.js';

export function planVersions(documents: readonly Document[]): Plan {
  const plan: Plan = { versions: [], pieces: [] };
  const changesets: (ChangesetName & { document: Document })[] = [];
  for (const document of documents) {
    const change = parseChangesetName(document.name);
    if (change) changesets.push({ ...change, document });
    else {
      const index = plan.versions.length;
      const label = stemOf(document.name);
      plan.versions.push({ label, date: dateIn(label), complete: true });
      plan.pieces.push({ document, role: 'dump', versions: [index, index] });
    }
  }
  changesets.sort((a, b) => a.from - b.from);
  let reached: number | undefined;
  for (const { document, role, from, to } of changesets) {
    if (
      plan.versions.length === 0 ||
      to !== from + 1 ||
      (to !== reached && from !== (reached ?? from))
    ) {
      throw new VrdfError('BAD_INPUT', `${document.name}: version ${from} is missing.`);
    }
    if (to !== reached) plan.versions.push({ label: null, date: null, complete: false });
    reached = to;
    plan.pieces.push({
      document,
      role,
      versions: [plan.versions.length - 1, plan.versions.length - 1],
    });
  }
  if (
    !isCounter(
      plan.versions.map((version) => version.label),
      0,
    )
  )
    return plan;
  return { ...plan, versions: plan.versions.map((version) => ({ ...version, label: null })) };
}
