/** The tables of a report. */

import { counted, formatCount } from '../../src/common/units.js';
import { KINDS } from '../bear/answers.js';
import { geometricMean, sum } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import {
  type CellResult,
  cellsOf,
  type EngineResult,
  meanTime,
  type Results,
  ratioOf,
} from './results.js';

export interface Table {
  readonly title: string;
  readonly header: string[];
  readonly rows: string[][];
}

export const KIND_NAMES = { mat: 'Mat', diff: 'Diff', ver: 'Ver' };

const MEASURE_NAMES = { unseen: 'Queries not seen before', warm: 'Repeated queries' };

export function headline({
  history,
  synthetic,
  versions,
  triples,
  visited,
  queries,
  machine,
}: Results): string {
  const sizes = [
    counted(versions, 'version'),
    counted(triples, 'distinct triple'),
    `${queries} queries at ${counted(visited, 'version')}`,
  ];
  return `${history}${synthetic ? ' (synthetic)' : ''}: ${sizes.join(', ')}. ${machine}.`;
}

const wrongIn = (cells: readonly CellResult[]): number => sum(cells.map((cell) => cell.wrong));

const megabytes = (bytes: number | undefined): string => rounded(bytes && bytes / 1e6);

function costs({ engines, compressors }: Results): Table {
  const rows = engines.map(({ name, bytes, build, queryPeakBytes, firstAnswerSeconds, cells }) => [
    name,
    megabytes(bytes),
    rounded(build?.seconds),
    megabytes(build?.peakBytes),
    megabytes(queryPeakBytes),
    rounded(firstAnswerSeconds && 1000 * firstAnswerSeconds),
    cells.length > 0
      ? `${formatCount(wrongIn(cells))} of ${formatCount(sum(cells.map((cell) => cell.answers)))}`
      : '',
  ]);
  const sizes = compressors.map(({ name, bytes }) => [name, megabytes(bytes), '', '', '', '', '']);
  return {
    title: 'Size and cost',
    header: [
      'Engine',
      'Size, MB',
      'Build, s',
      'Build memory, MB',
      'Query memory, MB',
      'First answer, ms',
      'Wrong answers',
    ],
    rows: [...rows, ...sizes],
  };
}

function times({ engines }: Results, measure: 'warm' | 'unseen'): Table {
  const rows = engines
    .filter(({ cells }) => cells.length > 0)
    .map((engine) => [
      engine.name,
      ...KINDS.map((kind) => {
        const cells = cellsOf(engine, kind);
        if (cells.length === 0) return '';
        const micros = rounded(
          geometricMean(cells.map((cell) => (measure === 'warm' ? meanTime(cell) : cell.unseen))),
        );
        return engine === engines[0]
          ? micros
          : `${micros} (${rounded(ratioOf(cells, engines[0], measure))}×)`;
      }),
    ]);
  const title = `${MEASURE_NAMES[measure]}: µs per query. In brackets: how many times slower than vrdf`;
  return { title, header: ['Engine', ...Object.values(KIND_NAMES)], rows };
}

function byShape({ engines: [ours, ...others] }: Results): Table {
  const shapes = [...new Set(ours.cells.map((cell) => cell.shape))];
  const rows = KINDS.flatMap((kind) => [
    [
      `${KIND_NAMES[kind]}: vrdf, µs`,
      ...shapes.map((shape) => rounded(geometricMean(cellsOf(ours, kind, shape).map(meanTime)))),
    ],
    ...others
      .filter((engine) => !engine.isOurs && cellsOf(engine, kind).length > 0)
      .map((engine) => [
        `${KIND_NAMES[kind]}: ${engine.name}`,
        ...shapes.map(
          (shape) => `${rounded(ratioOf(cellsOf(engine, kind, shape), ours, 'warm'))}×`,
        ),
      ]),
  ]);
  return {
    title: 'Repeated queries by shape of pattern: how many times slower than vrdf',
    header: ['', ...shapes],
    rows,
  };
}

/** The model answers no SPARQL, so N3.Store under Comunica stands in for it. */
function joins({ engines }: Results): Table[] {
  const reference = engines.find((engine) => engine.name === 'N3.Store');
  const differing = (engine: EngineResult): number =>
    sum(
      engine.joins.map(
        ({ version, rows }) =>
          reference?.joins
            .find((run) => run.version === version)
            ?.rows.filter((count, i) => count !== rows[i]).length ?? 0,
      ),
    );
  const rows = engines
    .filter((engine) => engine.joins.length > 0)
    .map((engine) => [
      engine.name,
      rounded(geometricMean(engine.joins.map((run) => run.micros / 1000))),
      String(engine.joins.length),
      reference ? String(differing(engine)) : '',
    ]);
  return rows.length > 0
    ? [
        {
          title: 'Joins',
          header: ['Engine', 'ms per query', 'Versions', "Counts that differ from N3.Store's"],
          rows,
        },
      ]
    : [];
}

/** In words: vrdf against whichever peer is the strongest in each respect. */
export function findingsOf({ engines, compressors }: Results): string[] {
  const [ours] = engines;
  const peers = engines.filter(({ isOurs }) => !isOurs);
  const against = (
    others: { name: string; ratio: number }[],
    better: string,
    worse: string,
  ): string[] =>
    others
      .sort((a, b) => a.ratio - b.ratio)
      .slice(0, 1)
      .map(
        ({ name, ratio }) =>
          `${rounded(Math.max(ratio, 1 / ratio))} times ${ratio >= 1 ? better : worse} than ${name}`,
      );
  const sizes = [peers, compressors].flatMap((others) =>
    against(
      others.flatMap(({ name, bytes }) =>
        bytes && ours.bytes ? { name, ratio: bytes / ours.bytes } : [],
      ),
      'smaller',
      'larger',
    ),
  );
  const speeds = (['unseen', 'warm'] as const).flatMap((measure) => {
    const parts = KINDS.flatMap((kind) => {
      const able = peers.filter((peer) => cellsOf(peer, kind).length > 0);
      const ratios = able.map((peer) => ({
        name: peer.name,
        ratio: ratioOf(cellsOf(peer, kind), ours, measure),
      }));
      return against(ratios, 'faster', 'slower').map((text) => `${KIND_NAMES[kind]} is ${text}`);
    });
    return parts.length > 0
      ? `${MEASURE_NAMES[measure]}, against the fastest peer: ${parts.join('; ')}.`
      : [];
  });
  const wrong = engines.flatMap(({ name, cells }) =>
    wrongIn(cells) > 0 ? `${formatCount(wrongIn(cells))} from ${name}` : [],
  );
  return [
    `vrdf's archive has ${megabytes(ours.bytes)} MB${sizes.length > 0 ? `: ${sizes.join(', and ')}` : ''}.`,
    ...speeds,
    wrong.length > 0
      ? `Wrong answers: ${wrong.join('; ')}.`
      : 'Every answer of every engine was right.',
  ];
}

export function tablesOf(results: Results): Table[] {
  return [
    costs(results),
    times(results, 'unseen'),
    times(results, 'warm'),
    byShape(results),
    ...joins(results),
  ];
}

export function textReport(results: Results): string {
  const tables = tablesOf(results).map(
    ({ title, header, rows }) => `${title}\n\n${markdownTable(header, rows)}`,
  );
  return [headline(results), findingsOf(results).join('\n'), ...tables, ...results.notices].join(
    '\n\n',
  );
}
