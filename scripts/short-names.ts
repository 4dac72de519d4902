/**
 * Gives the private members of classes short names, which no minifier can do without their types. It takes
 * about 1.6 kB off the gzipped reader. Only a class's own code uses them, so other bundles never notice.
 */

import { readFileSync } from 'node:fs';
import { type Plugin, transform } from 'esbuild';
import { parseAst } from 'rollup/parseAst';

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

/** `code` is the JavaScript of the TypeScript in `source`. */
function withShortNames(source: string, code: string): string {
  const tree = parseAst(code) as unknown as Node;
  const edits: [key: Node, text: string][] = [];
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
  return edits
    .sort(([a], [b]) => b.start - a.start)
    .reduce((text, [{ start, end }, name]) => text.slice(0, start) + name + text.slice(end), code);
}

export const shortNames: Plugin = {
  name: 'short names',
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, async ({ path }) => {
      const source = readFileSync(path, 'utf8');
      if (!source.includes('private ')) return undefined;
      const tsconfigRaw = { compilerOptions: { useDefineForClassFields: false } };
      const { code } = await transform(source, { loader: 'ts', tsconfigRaw });
      return { contents: withShortNames(source, code), loader: 'js' };
    });
  },
};
