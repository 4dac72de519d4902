/** What keeps the browser's reader under 50 kB, besides minifying. Sizes are gzipped. */

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type Plugin, transform } from 'esbuild';
import { parseAst } from 'rollup/parseAst';
import { minify } from 'terser';
import { groupBy } from '../src/common/group-by.js';

interface Node {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly name?: string;
  readonly [child: string]: unknown;
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Each node below `node`, with its parent. */
function* below(node: Node): Generator<[node: Node, parent: Node]> {
  for (const child of Object.values(node).flat() as (Node | null)[]) {
    if (typeof child?.type !== 'string') continue;
    yield [child, node];
    yield* below(child);
  }
}

/** A place that names a property. `isOwn` says that it is a member of `this`. */
interface Use {
  readonly key: Node;
  readonly isOwn: boolean;
  readonly isShorthand: boolean;
}

function usesIn(tree: Node): Use[] {
  const isThis = (node: unknown): boolean => (node as Node | null)?.type === 'ThisExpression';
  return [...below(tree)].flatMap(([node, parent]): Use[] => {
    if (node.computed) return [];
    if (node.type === 'MethodDefinition') {
      return [{ key: node.key as Node, isOwn: true, isShorthand: false }];
    }
    if (node.type === 'MemberExpression') {
      return [{ key: node.property as Node, isOwn: isThis(node.object), isShorthand: false }];
    }
    if (node.type !== 'ObjectPattern') return [];
    return (node.properties as Node[])
      .filter(({ key }) => key)
      .map(({ key, shorthand }) => ({
        key: key as Node,
        isOwn: isThis(parent.init),
        isShorthand: shorthand === true,
      }));
  });
}

function privateNamesOf(source: string, className: string): string[] {
  const [body = ''] = new RegExp(`class ${className}\\b.*?^}`, 'ms').exec(source) ?? [];
  return Array.from(
    body.matchAll(/\bprivate (?:readonly |get |async |\*)*(\w+)[?!:(< ]/g),
    ([, name]) => name,
  );
}

type Edit = [node: Node, text: string];

function edited(code: string, edits: Edit[]): string {
  return edits
    .sort(([a], [b]) => b.start - a.start)
    .reduce((text, [{ start, end }, own]) => text.slice(0, start) + own + text.slice(end), code);
}

/**
 * Gives the private members of classes short names, which no minifier can do without their types: 1.6 kB.
 * Only a class's own code uses them, so other bundles never notice. `tree` is the JavaScript of `source`.
 */
function shortNamesIn(tree: Node, source: string): Edit[] {
  const edits: Edit[] = [];
  for (const [node] of below(tree)) {
    // The names of a subclass could clash with those of its base.
    if (node.type !== 'ClassDeclaration' || node.superClass) continue;
    const uses = usesIn(node);
    // A name that is also read from another object may be of another instance, or of any type.
    const names = privateNamesOf(source, (node.id as Node).name ?? '')
      .filter((name) => uses.every(({ key, isOwn }) => isOwn || key.name !== name))
      .slice(0, LETTERS.length);
    for (const { key, isShorthand } of uses) {
      const letter = LETTERS[names.indexOf(key.name ?? '')];
      if (letter) edits.push([key, `$${letter}${isShorthand ? `: ${key.name}` : ''}`]);
    }
  }
  return edits;
}

/**
 * Gives every check of a structure the same message: 1 kB. Checksums find damage before these do, and
 * `vrdf verify` still names the check that fails.
 */
function plainChecksIn(tree: Node): Edit[] {
  return [...below(tree)].flatMap(([node]): Edit[] => {
    if (node.type === 'FunctionDeclaration' && (node.id as Node).name === 'check') {
      return [[(node.params as Node[])[1], 'what = "its parts do not fit together"']];
    }
    if (node.type !== 'CallExpression' || (node.callee as Node).name !== 'check') return [];
    const [condition, what] = node.arguments as Node[];
    return what?.type === 'Literal' ? [[{ ...what, start: condition.end }, '']] : [];
  });
}

/** The terms' package comes only as CommonJS, whose wrappers a bundler must keep: 0.5 kB. */
function asModule(source: string): string {
  return source
    .replace(/^(Object\.defineProperty\(exports|exports\.\w+ = void 0).*/gm, '')
    .replace(/^const (\w+) = require\((.+)\);/gm, 'import * as $1 from $2;')
    .replace(/^exports\.(\w+) = \1;/gm, 'export { $1 };');
}

export const smallReader: Plugin = {
  name: 'small reader',
  setup({ onLoad }) {
    onLoad({ filter: /rdf-data-factory.lib.\w+\.js$/ }, ({ path }) => ({
      contents: asModule(readFileSync(path, 'utf8')),
    }));
    onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = readFileSync(path, 'utf8');
      const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };
      const { code } = await transform(source, { loader: 'ts', tsconfigRaw });
      const tree = parseAst(code) as unknown as Node;
      const contents = edited(code, [...shortNamesIn(tree, source), ...plainChecksIn(tree)]);
      return { contents, loader: 'js' };
    });
  },
};

const INTERNAL_FOLDERS = ['succinct', 'layers', 'src/format', 'src/query'];

/** The members of internal classes that no code but the reader's uses. `outside` has all such other code. */
function unsharedNames(reader: string, outside: string): string[] {
  const sources = INTERNAL_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => readFileSync(`${folder}/${name}`, 'utf8')),
  ).join('');
  const classes = sources.match(/^(export )?(abstract )?class .*?^}/gms) ?? [];
  const declared = classes.join('').match(/(?<=^ {2}|readonly |^ {2}get )\w+(?=[(:?]| =)/gm);
  const keys = [...below(parseAst(reader) as unknown as Node)].flatMap(([node, parent]) =>
    parent.type === 'ObjectExpression' ? ((node.key as Node | undefined)?.name ?? []) : [],
  );
  // Code can also reach a member by a text, and the key of a table by a text from the archive.
  const kept = new Set([
    ...keys,
    ...(outside.match(/\w+/g) ?? []),
    ...(reader.match(/(?<=")\w+(?=")/g) ?? []),
  ]);
  return [...new Set(declared)].filter((name) => !kept.has(name));
}

/** A bundler keeps all methods of a class. Of those that have one of the `names`, this drops the ones that only their namesakes call. */
function withoutUnused(reader: string, names: readonly string[]): string {
  const nodes = Array.from(below(parseAst(reader) as unknown as Node), ([node]) => node);
  const byName = groupBy(nodes, ({ name }) => name);
  const methods = groupBy(
    nodes.filter(({ type, computed }) => type === 'MethodDefinition' && !computed),
    ({ key }) => (key as Node).name,
  );
  const unused = names.flatMap((name) => {
    const own = methods.get(name) ?? [];
    const isInside = (use: Node): boolean =>
      own.some(({ start, end }) => start <= use.start && use.end <= end);
    return byName.get(name)?.every(isInside) ? own : [];
  });
  return edited(
    reader,
    unused.map((method) => [method, '']),
  );
}

/**
 * Terser finds another 0.5 kB, and as much by shortening the names that the bundles beside the reader do not
 * use. And the kernel's digits compress better at the end, apart from the code: 0.6 kB.
 */
export async function minifyFurther(path: string, besideIt: readonly string[]): Promise<void> {
  const reader = readFileSync(path, 'utf8');
  const [kernel, digits] = /"(0061736d\w+)"/.exec(reader) as RegExpExecArray;
  const names = unsharedNames(reader, besideIt.map((own) => readFileSync(own)).join(' '));
  const ofKernel = new Set(Buffer.from(digits, 'hex').toString().match(/\w+/g));
  const regex = new RegExp(`^(${names.filter((name) => !ofKernel.has(name)).join('|')})$`);
  const { code = '' } = await minify(withoutUnused(reader, names), {
    module: true,
    ecma: 2020,
    compress: { passes: 2, unsafe: true, unsafe_arrows: true },
    mangle: { properties: { regex } },
  });
  writeFileSync(
    path,
    `${code.replace(kernel, 'kernelCode()')}function kernelCode(){return${kernel}}\n`,
  );
}
