import { NONE } from '../../../../layers/dictionary/layout.js';
import { Found, Rows, UNBOUND } from '../../../query/join/rows.js';
import { ALL_VERSIONS, NO_VERSION } from '../../../query/join/version-sets.js';
import { BATCH_ROWS, type Batch } from '../../batches/batch.js';
import { Expansion, type Finder } from '../../batches/expansion.js';
import type { Step } from '../../batches/step.js';
import type { InSet, Op } from '../../plan/plan.js';
import type { Surroundings } from '../../surroundings.js';
import type { Slot } from '../../syntax/algebra.js';
import { isOver, type Walk, Walks } from './walks.js';

/** The columns of the rows that are found. The first two also name the end that a walk starts from. */
const [FROM, TO, SET] = [0, 1, 2];
/** How many nodes are expanded between two chances to pause, or to stop. */
const NODES_AT_ONCE = 32;

function inSetOf({ sources: [source] }: Op<'path'>): InSet | undefined {
  return typeof source === 'object' && typeof source.at !== 'number' ? source.at : undefined;
}

function nameOf(slot: Slot): string | undefined {
  return slot.type === 'variable' ? slot.name : undefined;
}

/**
 * Finds the pairs of ends of a path. If a row binds both, it walks from both, and always goes on in the
 * direction that has read fewer edges over all rows. So it costs at most twice the better direction.
 */
class PathFinder implements Finder {
  readonly found = new Found();
  private readonly rows = Rows.ofWidth(3);
  private readonly directions: (Walks | undefined)[] = [];
  /** For each end: its register, its constant or UNBOUND, and its column in the input. */
  private readonly registers: readonly number[];
  private readonly constants: readonly number[];
  private columns: readonly Int32Array[] = [];
  private readonly inSet: InSet | undefined;
  private readonly graphRegister: number;
  private graphs: Int32Array = new Int32Array(0);
  private sets: Int32Array = this.graphs;
  /** By graph, the nodes to start from if no end is bound. */
  private readonly allStarts = new Map<number, Int32Array>();
  /** What the row at hand asks for: its ends, its graph and its versions. */
  private readonly ends = new Int32Array(2);
  private graph = UNBOUND;
  private versions = ALL_VERSIONS;
  /** Those of its versions at which no end has been listed yet. */
  private missing = ALL_VERSIONS;
  /** The end to start from if the row binds neither. */
  private readonly side: number;
  /** The starts that are left, if the row binds no end. */
  private starts: Int32Array | undefined = undefined;
  private nextStart = 0;
  /** How many of the walk's ends have been given. */
  private given = 0;

  constructor(
    private readonly around: Surroundings,
    private readonly op: Op<'path'>,
  ) {
    const { terms, registerOf } = around;
    const ends = [op.from, op.to];
    const [source] = op.sources;
    this.registers = ends.map((end) => registerOf(nameOf(end)));
    this.constants = ends.map((end) => (end.type === 'term' ? terms.idOfTerm(end.term) : UNBOUND));
    this.inSet = inSetOf(op);
    this.side = op.anyEnd === 'from' ? TO : FROM;
    this.graphRegister =
      typeof source === 'object' && typeof source.graph === 'string'
        ? registerOf(source.graph)
        : NONE;
  }

  open(input: Batch): void {
    this.columns = this.registers.map((register) => input.terms(register));
    this.graphs = input.terms(this.graphRegister);
    this.sets = input.sets(this.around.registerOf(this.inSet?.set));
  }

  seek(row: number): void {
    const { ends, columns, constants } = this;
    for (let end = FROM; end <= TO; end++) ends[end] = Math.max(columns[end][row], constants[end]);
    this.graph = this.graphs[row];
    this.versions = this.around.run.sets.shift(this.sets[row], this.inSet?.shift ?? 0);
    this.missing = this.versions;
    this.starts = undefined;
    this.nextStart = this.given = 0;
    if (ends[FROM] === UNBOUND && ends[TO] === UNBOUND) {
      if (!this.allStarts.has(this.graph)) {
        this.allStarts.set(this.graph, this.walks(this.side).allStarts(this.graph));
      }
      this.starts = this.allStarts.get(this.graph);
      if (!this.takeStart()) return this.found.clear();
    }
    this.more();
  }

  more(): void {
    const { ends, rows } = this;
    rows.length = 0;
    const isDone = ends[FROM] !== UNBOUND && ends[TO] !== UNBOUND ? this.meet() : this.list();
    this.found.show(rows, !isDone || this.takeStart());
  }

  private takeStart(): boolean {
    const { starts, ends, registers } = this;
    if (starts === undefined || this.nextStart === starts.length) return false;
    ends[this.side] = starts[this.nextStart++];
    this.missing = this.versions;
    if (registers[FROM] === registers[TO]) ends[TO] = ends[FROM];
    this.given = 0;
    this.around.run.fuel--;
    return true;
  }

  private walks(start: number): Walks {
    const { around, op } = this;
    return (this.directions[start] ??= new Walks(
      around,
      op,
      start === FROM ? op.path : { type: '^', path: op.path },
    ));
  }

  private add(from: number, to: number, set: number): void {
    const { rows } = this;
    rows.reserve(1);
    rows.columns[FROM][rows.length] = from;
    rows.columns[TO][rows.length] = to;
    rows.columns[SET][rows.length++] = set;
  }

  /** Lists more ends of the walk from the one end that is bound. Returns true once it has listed all. */
  private list(): boolean {
    const start = this.ends[FROM] === UNBOUND ? TO : FROM;
    const [node, walks] = [this.ends[start], this.walks(start)];
    const walk = walks.from(node, this.graph);
    const { ends } = walk;
    for (let i = 0; i < NODES_AT_ONCE && this.given === ends.length && !isOver(walk); i++) {
      walks.advance(walk);
    }
    for (; this.given < ends.length && this.rows.length < BATCH_ROWS; this.given += 2) {
      if (start === FROM) this.add(node, ends[this.given], ends[this.given + 1]);
      else this.add(ends[this.given], node, ends[this.given + 1]);
      if (this.op.anyEnd === undefined) continue;
      this.missing = this.around.run.sets.subtract(this.missing, ends[this.given + 1]);
      if (this.missing === NO_VERSION) return true;
    }
    return this.given === ends.length && isOver(walk);
  }

  /** Looks further for a way between two ends. Returns true once it knows at which versions there is one. */
  private meet(): boolean {
    const { ends, graph, versions } = this;
    const { sets } = this.around.run;
    const [forward, backward] = this.op.fanOuts ?? NO_FAN_OUTS;
    for (let i = 0; i < NODES_AT_ONCE; i++) {
      const start =
        forward + this.walks(FROM).work <= backward + (this.directions[TO]?.work ?? 0) ? FROM : TO;
      const walks = this.walks(start);
      const walk: Walk = walks.from(ends[start], graph);
      const linked = walks.versionsTo(walk, ends[1 - start]);
      if (isOver(walk) || sets.subtract(versions, linked) === NO_VERSION) {
        if (linked !== NO_VERSION) this.add(ends[FROM], ends[TO], linked);
        return true;
      }
      walks.advance(walk);
    }
    return false;
  }
}

const NO_FAN_OUTS = [0, 0];

export function pathStep(around: Surroundings, op: Op<'path'>): Step {
  const inSet = inSetOf(op);
  return new Expansion(around.run, new PathFinder(around, op), {
    terms: [op.from, op.to].flatMap((end, column) =>
      end.type === 'variable' ? { column, register: around.registerOf(end.name) } : [],
    ),
    sets: inSet
      ? [{ column: SET, register: around.registerOf(inSet.set), shift: inSet.shift }]
      : [],
  });
}
