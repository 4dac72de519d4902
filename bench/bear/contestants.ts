import type { Settings } from '../../src/builder/options/choices.js';
import { hasHdt, hasOstrich } from '../peers/peers.js';
import { flagsOf, VARIANTS } from '../variants/list.js';
import type { EngineJob } from './run-engine.js';

export interface Contestant {
  readonly name: string;
  readonly engine: EngineJob['engine'];
  readonly settings?: Settings;
  readonly isMissing?: boolean;
}

/** The default preset comes first: the others are compared with it. */
export function contestants(peers: string, allVariants: boolean): Contestant[] {
  const variants = VARIANTS.filter(
    (settings) => settings.preset !== 'balanced' && (settings.preset || allVariants),
  );
  return [
    { name: 'vrdf', engine: 'vrdf' },
    ...variants.map((settings) => ({
      name: `vrdf ${
        settings.preset ??
        flagsOf(settings)
          .filter((_, i) => i % 2)
          .join(' ')
      }`,
      engine: 'vrdf' as const,
      settings,
    })),
    { name: 'OSTRICH', engine: 'ostrich', isMissing: !hasOstrich(peers) },
    { name: 'HDT, one file per version', engine: 'hdt-ic', isMissing: !hasHdt(peers) },
    { name: 'HDT, one file per changeset', engine: 'hdt-cb', isMissing: !hasHdt(peers) },
    { name: 'N3.Store', engine: 'n3' },
    { name: 'Oxigraph', engine: 'oxigraph' },
  ];
}
