import { DEFAULT_BASE } from '../../terms/canonical.js';
import type { Syntax } from './syntax/registry.js';

/** How documents are read. */
export interface ReadOptions {
  /** Repair what needs no guess, skip broken lines, and count both. */
  readonly lenient?: boolean | undefined;
  /** The encoding of files that do not declare one; UTF-8 by default. */
  readonly encoding?: string | undefined;
  /** The syntax of all files. It overrides what their names and content suggest. */
  readonly syntax?: Syntax | undefined;
  /**
   * `merge` puts the triples of all graphs in the default graph. `keep` is the default. Giving it
   * explicitly also turns off the detection of BEAR's TB file.
   */
  readonly graphs?: 'keep' | 'merge' | undefined;
  /** For relative IRIs in files that declare no base. */
  readonly base?: string | undefined;
  /** Label every blank node by its surroundings, as if it were anonymous. */
  readonly relabel?: boolean | undefined;
  /** Local copies of remote JSON-LD contexts: the path for each URL. */
  readonly contexts?: Readonly<Record<string, string>> | undefined;
  /**
   * A command that turns a file in any other syntax into RDF, such as `robot convert -i {in} -o {out}`.
   * Without `{out}`, its standard output is read.
   */
  readonly convert?: string | undefined;
}

export const BASE_WARNING = `relative IRIs were resolved against ${DEFAULT_BASE}. Pass --base to give the right one.`;
