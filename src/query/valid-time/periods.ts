/**
 * Finds the versions in which each quad has periods, and those in which one of them contains a time. Its
 * tables are indexed by IDs, but only the pages of them that it writes take time and memory.
 */

import { Block, MAX_ROWS } from '../../../layers/block.js';
import {
  GRAPH,
  OBJECT,
  type Place,
  PREDICATE,
  SUBJECT,
} from '../../../layers/dictionary/dictionary.js';
import { NONE } from '../../../layers/dictionary/layout.js';
import { EVERY_TRIPLE } from '../../../layers/ver/ver-layer.js';
import { IntList } from '../../../succinct/buffers/int-list.js';
import { quote } from '../../common/errors.js';
import { counted } from '../../common/units.js';
import { RDF } from '../../terms/canonical.js';
import { ALL_TRIPLES, type IdPattern } from '../id-pattern.js';
import { ALL_VERSIONS, NO_VERSION, VersionSets } from '../join/version-sets.js';
import { Selection } from '../selection.js';
import type { Store } from '../store.js';
import { type Span, spanOf, TIMES } from './span.js';

const REIFIES = `<${RDF}reifies>`;
const TRIPLE_TERM = /^<<\( (\S+) (\S+) (.+) \)>>$/s;

type Visit = (block: Block, row: number, held: number) => void;

export class Periods {
  readonly sets: VersionSets;
  /** The tripleIDs of the quads that have periods, unless those never hide them. */
  readonly quads = new IntList();
  /** Three sets of versions for each tripleID: where it holds, has periods, and has one that contains the time. */
  readonly states: Int32Array;
  readonly warnings: string[] = [];
  /** The subject IDs of the nodes that have a start or an end. */
  private readonly nodes = new IntList();
  /** Four sets for each subject ID: where it has a start, one not after the time, an end, and one not before it. */
  private readonly bounds: Int32Array;
  /** By object ID: 1 for a triple term that some period may hide. The others need not be looked up. */
  private readonly doubted: Uint8Array;
  private readonly inner = new Block();
  /** The tripleIDs of the block that was read last. */
  private readonly ids = new Int32Array(MAX_ROWS);
  /** Triple terms come sorted, so neighbours often share their subject and their predicate. */
  private readonly lastTexts: string[] = [];
  private readonly lastIds: number[] = [];

  /** `predicates` are those that give the start of a period, and those that give its end. */
  constructor(
    private readonly store: Store,
    time: Span,
    predicates: readonly (readonly string[])[],
  ) {
    this.sets = new VersionSets(store, () => undefined);
    this.states = new Int32Array(3 * store.versions.triples);
    this.bounds = new Int32Array(4 * store.dictionary.subjects);
    this.readBounds(time, predicates);
    this.doubted = new Uint8Array(store.dictionary.objects);
    let reifiers = 0;
    for (const node of store.graphs ? this.nodes.view() : []) {
      const graph = store.idOfIdentity(GRAPH, store.identityOf(SUBJECT, node));
      this.forEach({ ...ALL_TRIPLES, graph, possible: graph > 0 }, this.inner, (_, row, held) =>
        this.note(this.ids[row], held, node, ALL_VERSIONS),
      );
    }
    const hasGraphPeriods = this.quads.length > 0;
    if (this.nodes.length > 0) {
      this.forEachWith(REIFIES, ({ subjects, objects }, row) => {
        if (this.datedOf(subjects[row]) !== NO_VERSION) reifiers++;
        if (hasGraphPeriods || this.outsideOf(subjects[row]) !== NO_VERSION) {
          this.doubted[objects[row]] = 1;
        }
      });
      this.forEachWith(REIFIES, this.takeReifier);
    }
    if (reifiers === 0 && !hasGraphPeriods) {
      this.warnings.push(
        'no reifier or named graph has a period. --valid-from and --valid-through name the predicates.',
      );
    }
  }

  private readBounds(time: Span, predicates: readonly (readonly string[])[]): void {
    const { store, sets, bounds } = this;
    const spans = new Map<number, Span | undefined>();
    const unreadable: string[] = [];
    predicates.forEach((own, side) => {
      const visit: Visit = ({ subjects, objects }, row, held) => {
        if (!spans.has(objects[row])) {
          const text = store.textOf(store.keyOf(OBJECT, objects[row]));
          spans.set(objects[row], spanOf(/^"\s*(.*?)\s*"/.exec(text)?.[1] ?? ''));
          if (!spans.get(objects[row])) unreadable.push(text);
        }
        const span = spans.get(objects[row]);
        if (!span) return;
        const at = 4 * subjects[row] + 2 * side;
        if (this.datedOf(subjects[row]) === NO_VERSION) this.nodes.push(subjects[row]);
        bounds[at] = sets.unite(bounds[at], held);
        if (side === 0 ? span.first <= time.last : time.first <= span.last) {
          bounds[at + 1] = sets.unite(bounds[at + 1], held);
        }
      };
      for (const predicate of own) this.forEachWith(predicate, visit);
    });
    if (unreadable.length > 0) {
      this.warnings.push(
        `ignored ${counted(unreadable.length, 'value')} that cannot start or end a period, such as ${quote(unreadable[0])}. Write ${TIMES}.`,
      );
    }
  }

  /** A reifier stands for the quad in its own graph; and where that does not hold, for the triple in any graph. */
  private readonly takeReifier: Visit = ({ subjects, objects, graphs }, row, reifies) => {
    const { store } = this;
    const node = subjects[row];
    if (!this.doubted[objects[row]] || this.datedOf(node) === NO_VERSION) return;
    const parts = TRIPLE_TERM.exec(store.textOf(store.keyOf(OBJECT, objects[row])));
    if (!parts) return;
    const subject = this.idOf(SUBJECT, parts[1]);
    const predicate = this.idOf(PREDICATE, parts[2]);
    const object = this.idOf(OBJECT, parts[3]);
    const pattern = {
      subject,
      predicate,
      object,
      graph: NONE,
      same: 0,
      possible: (subject | predicate | object) >= 0,
    };
    let elsewhere = reifies;
    this.forEach(
      store.graphs ? { ...pattern, graph: graphs[row] } : pattern,
      this.inner,
      (_, at, held) => {
        this.note(this.ids[at], held, node, reifies);
        elsewhere = this.sets.subtract(reifies, held);
      },
    );
    if (!store.graphs || elsewhere === NO_VERSION) return;
    this.forEach(pattern, this.inner, (_, at, held) =>
      this.note(this.ids[at], held, node, elsewhere),
    );
  };

  private datedOf(node: number): number {
    return this.sets.unite(this.bounds[4 * node], this.bounds[4 * node + 2]);
  }

  /** Where the time is outside a node's period. With several starts or ends, that runs from the earliest to the latest. */
  private outsideOf(node: number): number {
    const { sets, bounds } = this;
    const at = 4 * node;
    return sets.unite(
      sets.subtract(bounds[at], bounds[at + 1]),
      sets.subtract(bounds[at + 2], bounds[at + 3]),
    );
  }

  /** Gives a quad a node's period, in some versions. */
  private note(id: number, held: number, node: number, when: number): void {
    const { sets, states } = this;
    const dated = sets.intersect(this.datedOf(node), when);
    if (states[3 * id] === NO_VERSION) this.quads.push(id);
    states[3 * id] = held;
    states[3 * id + 1] = sets.unite(states[3 * id + 1], dated);
    states[3 * id + 2] = sets.unite(states[3 * id + 2], sets.subtract(dated, this.outsideOf(node)));
  }

  private idOf(place: Place, text: string): number {
    if (text !== this.lastTexts[place]) this.lastIds[place] = this.store.idOf(place, text);
    this.lastTexts[place] = text;
    return this.lastIds[place];
  }

  private forEachWith(text: string, visit: Visit): void {
    const predicate = this.idOf(PREDICATE, text);
    this.forEach({ ...ALL_TRIPLES, predicate, possible: predicate >= 0 }, new Block(), visit);
  }

  /** Visits each match with the versions in which it holds. Of the inner block, only the IDs are read. */
  private forEach(pattern: IdPattern, block: Block, visit: Visit): void {
    const all = new Selection(this.store, pattern, EVERY_TRIPLE);
    while (block === this.inner ? all.nextIds(block) : all.next(block)) {
      for (let row = 0; row < block.length; row++) this.ids[row] = block.ids[row];
      this.sets.replaceIds(block);
      for (let row = 0; row < block.length; row++) visit(block, row, block.ids[row]);
    }
  }
}
