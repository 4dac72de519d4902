/** Parses a query, and refuses what would write or leave the archive. */
import type * as RDF from '@rdfjs/types';
import { messageOf, printable, VrdfError } from '../errors.js';
import type { Comunica } from './comunica.js';

export interface AlgebraNode {
  readonly type?: string;
  readonly graph?: RDF.Term;
  readonly [member: string]: unknown;
}

const UPDATES = new Set([
  'compositeupdate',
  'deleteinsert',
  'load',
  'clear',
  'create',
  'drop',
  'add',
  'move',
  'copy',
  'nop',
]);
/** Comments and declarations, where a `{` comes next. */
const PROLOGUE_BEFORE_GROUP =
  /^(?:\s|#[^\r\n]*[\r\n]|BASE\s*<[^>]*>|PREFIX\s[^:]*:\s*<[^>]*>)*(?=\{)/i;
const IMPLIED = 'SELECT * WHERE ';

/** Every object in the algebra. */
export function* nodesOf(value: unknown): Iterable<AlgebraNode> {
  if (typeof value !== 'object' || value === null) return;
  yield value as AlgebraNode;
  for (const inner of Object.values(value)) yield* nodesOf(inner);
}

/**
 * BEAR's queries leave out the SELECT clause. It goes on the same line, to keep the lines' numbers.
 */
export function withSelectClause(text: string): string {
  return text.replace(/^\ufeff/, '').replace(PROLOGUE_BEFORE_GROUP, `$&${IMPLIED}`);
}

function refusal(cause: string, error?: unknown): VrdfError {
  return new VrdfError('BAD_QUERY', cause, { cause: error });
}

export async function parseQuery(
  { engine }: Comunica,
  text: string,
  baseIRI: string,
): Promise<{ query: string; algebra: AlgebraNode }> {
  const query = withSelectClause(text);
  let algebra: AlgebraNode;
  try {
    algebra = (await engine.explain(query, { sources: [], baseIRI }, 'parsed')).data;
  } catch (error) {
    throw refusal(
      `bad query: ${messageOf(error)
        .split('\n')
        .slice(0, 4)
        .map((line) => printable(line.slice(0, 200)))
        .join('\n')}`,
      error,
    );
  }
  if (UPDATES.has(algebra.type ?? '')) {
    throw refusal(
      'an archive is read-only: only SELECT, ASK, CONSTRUCT and DESCRIBE are answered.',
    );
  }
  for (const node of nodesOf(algebra)) {
    if (node.type === 'service') throw refusal('SERVICE is refused: no query reaches the network.');
  }
  return { query, algebra };
}
