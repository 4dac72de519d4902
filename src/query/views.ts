/** A view shares a store's terms and triples, and has a ver-layer and versions of its own. */

import { LineVersions } from '../../layers/ver/line.js';
import { quote, VrdfError } from '../common/errors.js';
import type { Branch } from '../format/lineage.js';
import type { Store } from './store.js';
import { Versions } from './versions.js';

const LISTED_BRANCHES = 5;

/** One branch as a linear history; the main branch by default. */
export function onBranch(store: Store, name?: string): Store {
  const { whole } = store;
  const { table, corrections, lineage } = whole.versions;
  const { branches } = lineage;
  const named = (text: string): Branch | undefined => branches.find((own) => own.name === text);
  const branch =
    name === undefined ? branches[0] : (named(name) ?? named(String(name).replace(/^branch:/, '')));
  if (!branch) {
    const names = branches.slice(0, LISTED_BRANCHES).map((own) => quote(own.name));
    throw new VrdfError(
      'BAD_VERSION',
      `unknown branch ${quote(String(name))}. The archive has ${names.join(', ')}; 'vrdf branches' lists all.`,
    );
  }
  if (branches.length === 1) return whole;
  const versions = new Versions(table, branch, corrections);
  return whole.viewWith(new LineVersions(whole.ver, versions), versions);
}
