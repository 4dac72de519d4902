import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { explainSystemError, VrdfError } from '../../common/errors.js';
import type { SparqlOptions } from '../../sparql/types.js';
import { Output } from '../../system/output.js';
import { RESULT_FORMATS } from '../formats/result-formats.js';
import type { FormatOptions } from '../formats/solutions.js';
import { warn } from '../messages.js';
import { addViewOptions, selectorsOf, type ViewFlags, withView } from '../open.js';
import { milliseconds } from '../options.js';

async function readQuery(query: string): Promise<string> {
  // A query is never a single word, and a file name is unlikely to look like a query.
  if (query !== '-' && /[\s{<]/.test(query) && !existsSync(query)) return query;
  let bytes: Buffer;
  try {
    bytes = query === '-' ? Buffer.concat(await process.stdin.toArray()) : readFileSync(query);
  } catch (error) {
    throw explainSystemError(error, query);
  }
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le');
  if (isUtf8(bytes)) return bytes.toString();
  throw new VrdfError('BAD_QUERY', `${query}: the query is not UTF-8. Save it as UTF-8.`);
}

export function addSparql(program: Command): void {
  const command = program
    .command('sparql')
    .description('answer a SPARQL query; each version is the graph <version:N>')
    .argument('<file>', 'an archive')
    .argument(
      '[query]',
      'the text of the query, a file that holds it, or - for standard input',
      '-',
    )
    .option('--at <version>', 'the version to ask (default: latest)')
    .option('--base <iri>', 'the IRI that relative IRIs are resolved against')
    .addOption(
      new Option(
        '--format <format>',
        'the output format of SELECT and ASK (default: table on a terminal, otherwise json)',
      ).choices(RESULT_FORMATS),
    )
    .option(
      '--verbatim',
      'in CSV and TSV, do not escape text that a spreadsheet would run as a formula',
    )
    .option('--explain', 'print the steps that the query would take, and do not run it')
    .option('--timeout <seconds>', 'stop the query after this time', milliseconds)
    .option('--memory <size>', 'the memory limit for sorting and grouping (default: 1G)');
  addViewOptions(command).action(
    async (
      file: string,
      query: string,
      given: SparqlOptions & ViewFlags & Partial<FormatOptions> & { explain?: boolean },
    ) => {
      const options = { format: process.stdout.isTTY ? 'table' : 'json', ...given } as const;
      const store = await withView(file, options, (view) => view);
      const [{ Execution }, { Queries }, { writeResults }] = await Promise.all([
        import('../../sparql/execution.js'),
        import('../../query/queries.js'),
        import('../formats/solutions.js'),
      ]);
      store.guard(() => selectorsOf(store).resolve(options.at));
      const execution = new Execution(new Queries(store), await readQuery(query), options);
      execution.warnings.forEach(warn);
      const out = new Output();
      if (options.explain) out.text(execution.plan);
      else await writeResults(out, execution, options);
      out.flush();
    },
  );
}
