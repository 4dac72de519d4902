import { counted, formatBytes } from '../../common/units.js';
import type { ArchiveInfo } from '../../query/info.js';
import { formatTable } from './table.js';

export function formatInfo(info: ArchiveInfo): string {
  const terms = (['subject', 'predicate', 'object'] as const).map((role) =>
    counted(info[`${role}s`], role),
  );
  if (info.graphs) terms.push(counted(info.graphs, 'named graph'));
  const parts = info.parts.map(({ name, codec, bytes }) => [name, codec, bytes]);
  return [
    `${counted(info.versions, 'version')}${info.branches ? ` on ${info.branches} branches` : ''}, ${counted(info.triples, 'distinct triple')}, ${formatBytes(info.bytes)}`,
    terms.join(', '),
    `format ${info.format}, ${info.bits} bitsequences, built with ${JSON.stringify(info.settings)}`,
    ...(info.quickVersions === undefined
      ? []
      : [
          `${counted(info.quickVersions, 'version')} in the second tier, from append --quick; vrdf compact compresses it`,
        ]),
    '',
    formatTable(['part', 'codec', 'bytes'], [...parts, ['total', '', info.bytes]]),
  ].join('\n');
}
