/** Finds the versions in which each quad has periods, and those in which one of them contains a time. */

import { Block } from '../../../layers/block.js';
import { GRAPH, OBJECT, PREDICATE, SUBJECT } from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { EVERY_TRIPLE } from '../../../layers/ver/ver-layer.js';
import { quote } from '../../common/errors.js';
import { counted } from '../../common/units.js';
import { RDF } from '../../terms/canonical.js';
import { ALL_TRIPLES, type IdPattern } from '../id-pattern.js';
import { ALL_VERSIONS, NO_VERSION, VersionSets } from '../join/version-sets.js';
import { Selection } from '../selection.js';
import type { Store } from '../store.js';
import { type Span, spanOf, TIMES } from './span.js';

/** Two sets of versions: those in which something has a period, and those in which one contains the time. */
type Validity = [dated: number, valid: number];

const TRIPLE_TERM = /^<<\( (\S+) (\S+) (.+) \)>>$/s;

export class Periods {
  readonly sets: VersionSets;
  /** By tripleID, the versions in which the quad holds, and then its validity. */
  readonly quads = new Map<number, [held: number, ...Validity]>();
  readonly warnings: string[] = [];
  private readonly blocks = [new Block(), new Block()];
  private readonly ids = new Int32Array(this.blocks[0].ids.length);

  /** `bounds` are the predicates that give the start of a period, and those that give its end. */
  constructor(
    private readonly store: Store,
    time: Span,
    bounds: readonly (readonly string[])[],
  ) {
    this.sets = new VersionSets(store, () => undefined);
    const nodes = this.findNodes(time, bounds);
    if (nodes.size > 0) this.addReified(nodes);
    for (const [node, validity] of store.graphs ? nodes : []) {
      const graph = store.idOfIdentity(GRAPH, store.identityOf(SUBJECT, node));
      this.forEach({ graph, possible: graph > 0 }, 0, (_, row, held) =>
        this.note(this.ids[row], held, validity, ALL_VERSIONS),
      );
    }
    if (this.quads.size === 0) {
      this.warnings.push(
        `no reifier or named graph has a period. --valid-from and --valid-through name the predicates.`,
      );
    }
  }

  /** By subject ID. With several starts or ends, a period runs from the earliest to the latest. */
  private findNodes(time: Span, bounds: readonly (readonly string[])[]): Map<number, Validity> {
    const { store, sets } = this;
    /** The validity by the starts, and then by the ends. */
    const sides = new Map<number, number[]>();
    const spans = new Map<number, Span | undefined>();
    const unreadable: string[] = [];
    bounds.forEach((predicates, side) => {
      for (const predicate of predicates) {
        this.forEach(this.patternOf(predicate), 0, ({ subjects, objects }, row, held) => {
          if (!spans.has(objects[row])) {
            const text = store.textOf(store.keyOf(OBJECT, objects[row]));
            const span = spanOf(/^"\s*(.*?)\s*"/.exec(text)?.[1] ?? '');
            spans.set(objects[row], span);
            if (!span) unreadable.push(text);
          }
          const span = spans.get(objects[row]);
          if (!span) return;
          const own = sides.get(subjects[row]) ?? [NO_VERSION, NO_VERSION, NO_VERSION, NO_VERSION];
          sides.set(subjects[row], own);
          own[2 * side] = sets.unite(own[2 * side], held);
          if (side === 0 ? span.first <= time.last : time.first <= span.last) {
            own[2 * side + 1] = sets.unite(own[2 * side + 1], held);
          }
        });
      }
    });
    if (unreadable.length > 0) {
      this.warnings.push(
        `ignored ${counted(unreadable.length, 'value')} that cannot start or end a period, such as ${quote(unreadable[0])}. Write ${TIMES}.`,
      );
    }
    const nodes = new Map<number, Validity>();
    sides.forEach(([starts, started, ends, lasting], node) => {
      const dated = sets.unite(starts, ends);
      const outside = sets.unite(sets.subtract(starts, started), sets.subtract(ends, lasting));
      nodes.set(node, [dated, sets.subtract(dated, outside)]);
    });
    return nodes;
  }

  /** A reifier stands for the quad in its own graph; and where that does not hold, for the triple in any graph. */
  private addReified(nodes: ReadonlyMap<number, Validity>): void {
    const { store, sets } = this;
    const matches: [id: number, held: number][] = [];
    this.forEach(
      this.patternOf(`<${RDF}reifies>`),
      0,
      ({ subjects, objects, graphs }, row, reifies) => {
        const validity = nodes.get(subjects[row]);
        const parts = validity && TRIPLE_TERM.exec(store.textOf(store.keyOf(OBJECT, objects[row])));
        if (!parts) return;
        const subject = store.idOf(SUBJECT, parts[1]);
        const predicate = store.idOf(PREDICATE, parts[2]);
        const object = store.idOf(OBJECT, parts[3]);
        let [own, elsewhere] = [NONE, reifies];
        matches.length = 0;
        this.forEach(
          { subject, predicate, object, possible: Math.min(subject, predicate, object) >= 0 },
          1,
          (found, at, held) => {
            if (found.graphs[at] === graphs[row]) {
              [own, elsewhere] = [this.ids[at], sets.subtract(reifies, held)];
            }
            matches.push([this.ids[at], held]);
          },
        );
        for (const [id, held] of matches) {
          this.note(id, held, validity, id === own ? reifies : elsewhere);
        }
      },
    );
  }

  /** Gives a quad a node's period, in some versions. */
  private note(id: number, held: number, validity: Validity, when: number): void {
    const { sets, quads } = this;
    const [, dated, valid] = quads.get(id) ?? [held, NO_VERSION, NO_VERSION];
    quads.set(id, [
      held,
      sets.unite(dated, sets.intersect(validity[0], when)),
      sets.unite(valid, sets.intersect(validity[1], when)),
    ]);
  }

  private patternOf(text: string): Partial<IdPattern> {
    const predicate = this.store.idOf(PREDICATE, text);
    return { predicate, possible: predicate !== NONE };
  }

  /** Visits each match with the versions in which it holds. `this.ids` has the tripleIDs of the innermost block. */
  private forEach(
    pattern: Partial<IdPattern>,
    depth: number,
    visit: (block: Block, row: number, held: number) => void,
  ): void {
    const block = this.blocks[depth];
    for (
      const all = new Selection(this.store, { ...ALL_TRIPLES, ...pattern }, EVERY_TRIPLE);
      all.next(block);
    ) {
      for (let row = 0; row < block.length; row++) this.ids[row] = block.ids[row];
      this.sets.replaceIds(block);
      for (let row = 0; row < block.length; row++) visit(block, row, block.ids[row]);
    }
  }
}
