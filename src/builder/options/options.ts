/** The options and results of `buildArchive`, `appendToArchive` and `mergeArchives`. */

import { badOption, VrdfError } from '../../common/errors.js';
import { KeyChecker } from '../../common/near-misses.js';
import type { VersionInfo } from '../../format/version-table.js';
import { encodingNamed } from '../../input/document/bytes/encoding.js';
import { wordsOfCommand } from '../../input/document/converter.js';
import type { ReadOptions } from '../../input/document/read-options.js';
import { SYNTAX_NAMES } from '../../input/document/syntax/registry.js';
import type { InputOptions } from '../../input/history/read-history.js';
import type { Selector } from '../../query/selectors.js';
import { isAbsoluteIri } from '../../terms/canonical.js';
import type { Settings } from './choices.js';

export interface BuildProgress {
  readonly stage: 'scan' | 'merge' | 'encode' | 'write';
  /** Bytes of input, as stored. */
  readonly bytesRead: number;
  readonly bytesTotal: number;
}

/** How a build runs. None of this changes the archive's bytes. */
export interface RunOptions {
  /** Worker threads; by default one for each processor, up to 16. */
  readonly workers?: number | undefined;
  /** A budget for the whole process: bytes, or text like "512M". */
  readonly memory?: number | string | undefined;
  /** A folder for temporary files; by default the output's. */
  readonly temp?: string | undefined;
  readonly onProgress?: ((progress: BuildProgress) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface BuildOptions extends Settings, InputOptions, RunOptions {
  readonly output: string;
  /** Replace an existing output. */
  readonly force?: boolean | undefined;
  /** "K/N": builds only the K-th of N stretches of the versions, for `mergeArchives` to join. */
  readonly part?: string | undefined;
}

/** What is said of one version. A field that is left out stays as it is, and null removes it. */
export interface VersionName {
  readonly label?: string | null | undefined;
  /** An ISO date or instant. */
  readonly date?: string | Date | null | undefined;
  readonly author?: string | null | undefined;
  readonly message?: string | null | undefined;
}

/**
 * Settings default to those of the archive. A label, date, author or message can be given only if there
 * is exactly one new version.
 */
export interface AppendOptions extends Settings, InputOptions, RunOptions, VersionName {
  /** The path of the archive, which is replaced. */
  readonly archive: string;
  /** Adds the versions to a second tier, and leaves the rest as it is encoded. */
  readonly quick?: boolean | undefined;
  /** The version at which a new `branch` of files starts; the latest by default. */
  readonly parent?: Selector | undefined;
}

/** Settings default to those of the archive. */
export interface CompactOptions extends Settings, RunOptions, Pick<AppendOptions, 'archive'> {}

/** Settings default to those of the first archive. */
export interface MergeOptions extends Settings, RunOptions, Pick<BuildOptions, 'output' | 'force'> {
  /** Paths of archives, the earliest first. */
  readonly inputs: readonly string[];
}

export interface BuildSummary {
  readonly versions: number;
  /** Distinct triples, over all versions. */
  readonly triples: number;
  readonly inputBytes: number;
  /** The size of the archive. */
  readonly bytes: number;
  readonly seconds: number;
  readonly warnings: readonly string[];
  /** The layout and the order that were found among the inputs, in words. `merge` has none. */
  readonly layout?: string;
  /** After a quick append that wrote anything: whether the whole archive had to be written anew. */
  readonly compacted?: boolean;
  /** Set if the archive now stores the names of a repository's authors, and did not before. */
  readonly startsAuthors?: boolean;
}

export interface PreviewOptions
  extends InputOptions,
    VersionName,
    Pick<BuildOptions, 'part' | 'temp' | 'signal'> {
  readonly parent?: AppendOptions['parent'];
  /** The path of an archive that the inputs would be appended to. */
  readonly archive?: string | undefined;
}

/** The versions that a build would make. */
export interface Preview extends Required<Pick<BuildSummary, 'layout' | 'warnings'>> {
  /** The rules by which the layout was guessed from the names of files, besides what `layout` says. */
  readonly rules: readonly string[];
  readonly versions: readonly (Pick<VersionInfo, 'index' | 'label' | 'date' | 'tags'> & {
    /** Present unless it is on the main branch. `index` counts along this branch. */
    readonly branch?: string;
    /** The version's files. For git, only the files that the version adds or changes. */
    readonly files: readonly { name: string; role: 'dump' | 'added' | 'deleted' | 'patch' }[];
  })[];
}

const OPTION_NAMES: (keyof BuildOptions | keyof AppendOptions)[] = [
  'inputs',
  'output',
  'archive',
  'force',
  'part',
  'quick',
  'label',
  'date',
  'author',
  'message',
  'branch',
  'allBranches',
  'parent',
  'authors',
  'git',
  'onlyTags',
  'folders',
  'files',
  'manifest',
  'exclude',
  'convert',
  'lenient',
  'encoding',
  'syntax',
  'graphs',
  'base',
  'relabel',
  'contexts',
  'preset',
  'rdfLayer',
  'verLayer',
  'bits',
  'rdfcsaVariant',
  'psiPeriod',
  'workers',
  'memory',
  'temp',
  'onProgress',
  'signal',
];
export const OPTION_KEYS = new KeyChecker(OPTION_NAMES, { baseiri: 'base', branches: 'branch' });

function checkBranchOptions({ git, branch, allBranches, onlyTags }: InputOptions): void {
  if ([branch ?? []].flat().some((name) => typeof name !== 'string')) {
    throw badOption('branch', branch, 'a name, or an array of names');
  }
  if (allBranches && git === undefined) {
    throw new VrdfError(
      'BAD_OPTION',
      '--all-branches picks branches of git. Give their repository with --git.',
    );
  }
  if (onlyTags && (allBranches || branch?.length)) {
    throw new VrdfError(
      'BAD_OPTION',
      '--only-tags puts the tags of all branches in one line. Give either it, or branches.',
    );
  }
}

/** The options that the workers need, checked. */
export function resolveReading(options: InputOptions): ReadOptions {
  const {
    inputs,
    lenient,
    encoding,
    syntax,
    graphs,
    base,
    relabel,
    contexts,
    convert,
    exclude = [],
  } = options;
  if (!Array.isArray(inputs) || inputs.length === 0) {
    throw badOption('inputs', inputs, 'an array of one or more inputs');
  }
  if (options.onlyTags && options.git === undefined) {
    throw new VrdfError(
      'BAD_OPTION',
      '--only-tags picks commits. Give their repository with --git.',
    );
  }
  checkBranchOptions(options);
  if (options.files && options.folders) {
    throw new VrdfError('BAD_OPTION', '--files and --folders contradict each other. Give one.');
  }
  if (encoding !== undefined && !encodingNamed(encoding)) {
    throw badOption('encoding', encoding, 'a name like windows-1252, latin1 or shift_jis');
  }
  if (syntax !== undefined && !SYNTAX_NAMES.includes(syntax)) {
    throw badOption('syntax', syntax, SYNTAX_NAMES.join(' or '));
  }
  if (graphs !== undefined && graphs !== 'keep' && graphs !== 'merge') {
    throw badOption('graphs', graphs, 'keep or merge');
  }
  if (base !== undefined && !(isAbsoluteIri(base) && /^[^\s<>"]+$/.test(base))) {
    throw badOption('base', base, 'an absolute IRI');
  }
  if (
    !Array.isArray(exclude) ||
    exclude.some((glob) => typeof glob !== 'string' || glob === '' || glob[0] === '!')
  ) {
    throw badOption(
      'exclude',
      exclude,
      "patterns for the files to leave out, like '**/examples/**'",
    );
  }
  if (convert !== undefined) wordsOfCommand(convert);
  if (convert !== undefined && syntax !== undefined) {
    throw new VrdfError(
      'BAD_OPTION',
      'with --syntax, no file is left for --convert. Give one of them.',
    );
  }
  return { lenient, encoding, syntax, graphs, base, relabel, contexts, convert };
}
