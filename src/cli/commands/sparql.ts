import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { explainSystemError, VrdfError } from '../../errors.js';
import { Output } from '../../output.js';
import type { SparqlOptions } from '../../sparql/types.js';
import {
  type FormatOptions,
  RESULT_FORMATS,
  tripleText,
  writeAsk,
  writeSelect,
} from '../formats/sparql-results.js';
import { openStore } from '../open.js';
import { selectorsOf } from '../query-command.js';

async function readQuery(query: string): Promise<string> {
  // No query is a single word, and no file's name is likely to be a query.
  if (query !== '-' && /[\s{<]/.test(query) && !existsSync(query)) return query;
  let bytes: Buffer;
  try {
    bytes = query === '-' ? Buffer.concat(await process.stdin.toArray()) : readFileSync(query);
  } catch (error) {
    throw explainSystemError(error, query);
  }
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le');
  if (isUtf8(bytes)) return bytes.toString();
  throw new VrdfError('BAD_QUERY', `${query}: the query is not UTF-8. Save it so.`);
}

export function addSparql(program: Command): void {
  program
    .command('sparql')
    .description('answer a SPARQL query; each version is the graph <version:N>')
    .argument('<file>', 'an archive')
    .argument('[query]', 'its text, a file, or - for standard input', '-')
    .option('--at <version>', 'the default graph (default: latest)')
    .option('--base <iri>', 'for relative IRIs')
    .addOption(
      new Option(
        '--format <format>',
        'for SELECT and ASK (default: table on a terminal, else json)',
      ).choices(RESULT_FORMATS),
    )
    .option('--verbatim', 'do not guard text that a spreadsheet would take for a formula')
    .action(async (file: string, query: string, given: SparqlOptions & Partial<FormatOptions>) => {
      const options = { format: process.stdout.isTTY ? 'table' : 'json', ...given } as const;
      const store = await openStore(file);
      const [{ runSparql }, { Queries }] = await Promise.all([
        import('../../sparql/sparql.js'),
        import('../../query/queries.js'),
      ]);
      store.guard(() => selectorsOf(store).resolve(options.at));
      const result = await runSparql(new Queries(store), await readQuery(query), options);
      for (const warning of result.warnings) console.error(`warning: ${warning}`);
      const out = new Output();
      if (result.type === 'select') await writeSelect(out, result, options);
      else if (result.type === 'ask') writeAsk(out, result.value, options);
      else for await (const quad of result.quads) out.text(`${tripleText(quad)} .\n`);
      out.flush();
    });
}
