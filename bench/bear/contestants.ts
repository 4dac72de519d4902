import type { Settings } from '../../src/builder/options/choices.js';
import { hasHdt, hasOstrich, hasPackage } from '../peers/peers.js';
import { flagsOf, VARIANTS } from '../variants/list.js';
import type { EngineJob } from './run-engine.js';

export interface Contestant {
  readonly name: string;
  readonly engine: EngineJob['engine'];
  readonly settings: Settings;
  /** How to get it, if it is not here. */
  readonly missing?: string | false;
}

/** The default preset comes first: the others are compared with it. */
export function contestants(peers: string, allVariants: boolean): Contestant[] {
  const variants = VARIANTS.filter(
    (settings) => settings.preset !== 'balanced' && (settings.preset || allVariants),
  );
  const native = 'run bench/peers/setup';
  const peer = (
    name: string,
    engine: Contestant['engine'],
    missing: string | false,
  ): Contestant => ({ name, engine, settings: {}, missing });
  return [
    { name: 'vrdf', engine: 'vrdf', settings: {} },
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
    peer('OSTRICH', 'ostrich', !hasOstrich(peers) && native),
    peer('HDT, one file per version', 'hdt-ic', !hasHdt(peers) && native),
    peer('HDT, one file per changeset', 'hdt-cb', !hasHdt(peers) && native),
    peer('N3.Store', 'n3', !hasPackage('n3') && 'run npm ci'),
    peer('Oxigraph', 'oxigraph', !hasPackage('oxigraph') && 'run npm ci'),
  ];
}
