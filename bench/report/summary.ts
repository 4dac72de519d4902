/** The tables of a report. */
import { counted } from '../../src/units.js';
import { KINDS } from '../bear/answers.js';
import { geometricMean, sum } from '../statistics.js';
import { markdownTable, rounded } from '../tables.js';
import { cellsOf, type EngineResult, meanTime, type Results, ratioOf } from './results.js';

export interface Table {
  readonly title: string;
  readonly header: string[];
  readonly rows: string[][];
}

export const KIND_NAMES = { mat: 'Mat', diff: 'Diff', ver: 'Ver' };

export function headline({
  history,
  synthetic,
  versions,
  triples,
  queries,
  machine,
}: Results): string {
  const sizes = [
    counted(versions, 'version'),
    counted(triples, 'distinct triple'),
    `${queries} queries`,
  ];
  return `${history}${synthetic ? ' (synthetic)' : ''}: ${sizes.join(', ')}. ${machine}.`;
}

const megabytes = (bytes: number | undefined): string => rounded(bytes && bytes / 1e6);

function costs({ engines, compressors }: Results): Table {
  const rows = engines.map(({ name, bytes, build, queryPeakBytes, firstAnswerSeconds, cells }) => [
    name,
    megabytes(bytes),
    rounded(build?.seconds),
    megabytes(build?.peakBytes),
    megabytes(queryPeakBytes),
    rounded(1000 * firstAnswerSeconds),
    `${sum(cells.map((cell) => cell.wrong))} of ${sum(cells.map((cell) => cell.answers))}`,
  ]);
  const sizes = compressors.map(({ name, bytes }) => [name, megabytes(bytes), '', '', '', '', '']);
  return {
    title: 'Size and cost',
    header: [
      'Engine',
      'Size MB',
      'Build s',
      'Build peak MB',
      'Query peak MB',
      'First answer ms',
      'Wrong answers',
    ],
    rows: [...rows, ...sizes],
  };
}

function times({ engines }: Results, measure: 'warm' | 'unseen'): Table {
  const rows = engines.map((engine) => [
    engine.name,
    ...[...KINDS, undefined].map((kind) => {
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
  const title = `${measure === 'warm' ? 'Warm' : 'Unseen'} queries: µs, geometric mean over shapes (in brackets: over vrdf)`;
  return { title, header: ['Engine', ...Object.values(KIND_NAMES), 'All'], rows };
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
  return { title: 'Warm queries by shape: times over vrdf', header: ['', ...shapes], rows };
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
          header: ['Engine', 'ms a query', 'Versions', "Counts unlike N3.Store's"],
          rows,
        },
      ]
    : [];
}

export function tablesOf(results: Results): Table[] {
  return [
    costs(results),
    times(results, 'warm'),
    times(results, 'unseen'),
    byShape(results),
    ...joins(results),
  ];
}

export function textReport(results: Results): string {
  const tables = tablesOf(results).map(
    ({ title, header, rows }) => `${title}\n\n${markdownTable(header, rows)}`,
  );
  return [headline(results), ...tables, ...results.notices].join('\n\n');
}
