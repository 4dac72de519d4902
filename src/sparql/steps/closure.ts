import { IntList } from '../../../succinct/buffers/int-list.js';
import {
  DONE,
  type Outcome,
  PAUSED,
  ROW,
  type Run,
  type Step,
  UNBOUND,
} from '../../query/join/step.js';
import { NO_VERSION } from '../../query/join/version-sets.js';
import { MemoryAccount, Snapshot } from './binder.js';

const BYTES_PER_NODE = 80;

export interface Walk {
  /** The registers of the two ends. The first is bound. */
  readonly start: number;
  readonly end: number;
  /** One step of the path, from the register `from` to the register `to`. */
  readonly link: Step;
  readonly from: number;
  readonly to: number;
  readonly repeat: '*' | '+' | '?';
  readonly setRegister: number;
}

/**
 * A path that repeats, walked breadth first. Each node keeps the versions at which it has been reached. It
 * is returned and expanded only for the versions that are new.
 */
export class ClosureStep implements Step {
  private readonly reached = new Map<number, number>();
  /** Node, set, node, set... */
  private readonly queue = new IntList();
  private readonly snapshot: Snapshot;
  private readonly account: MemoryAccount;
  private head = 0;
  private target = UNBOUND;
  private outer = NO_VERSION;
  /** The set of the link's last row. It is saved because returning a node overwrites the register. */
  private linkSet = NO_VERSION;
  private isLinkOpen = false;
  private isStartDue = false;

  constructor(
    private readonly run: Run,
    private readonly walk: Walk,
  ) {
    this.snapshot = new Snapshot(run);
    this.account = new MemoryAccount(run, 'the nodes of a path');
  }

  open(): void {
    const { row } = this.run;
    const { queue, walk } = this;
    this.snapshot.take();
    this.account.clear();
    this.reached.clear();
    this.target = row[walk.end];
    this.outer = row[walk.setRegister];
    this.isLinkOpen = false;
    this.isStartDue = walk.repeat !== '+';
    this.head = queue.length = 0;
    queue.push(row[walk.start]);
    queue.push(this.outer);
  }

  next(): Outcome {
    const { run, walk, queue, reached, target } = this;
    const { row, sets } = run;
    if (this.isStartDue) {
      this.isStartDue = false;
      reached.set(queue.items[0], this.outer);
      if (this.gives(queue.items[0], this.outer)) return ROW;
    }
    while (target === UNBOUND || reached.get(target) !== this.outer) {
      if (this.isLinkOpen) row[walk.setRegister] = this.linkSet;
      else if (this.head === queue.length) break;
      else {
        row[walk.from] = queue.items[this.head++];
        row[walk.setRegister] = queue.items[this.head++];
        walk.link.open();
      }
      const outcome = walk.link.next();
      this.linkSet = row[walk.setRegister];
      this.isLinkOpen = outcome !== DONE;
      if (outcome === PAUSED) return PAUSED;
      if (outcome === DONE) continue;
      const node = row[walk.to];
      const before = reached.get(node) ?? NO_VERSION;
      const added = sets.subtract(this.linkSet, before);
      if (added === NO_VERSION) continue;
      this.account.spend(BYTES_PER_NODE);
      reached.set(node, sets.unite(before, added));
      if (walk.repeat !== '?') {
        queue.push(node);
        queue.push(added);
      }
      if (this.gives(node, added)) return ROW;
    }
    this.snapshot.restore();
    return DONE;
  }

  private gives(node: number, set: number): boolean {
    if (this.target !== UNBOUND && this.target !== node) return false;
    this.run.row[this.walk.end] = node;
    this.run.row[this.walk.setRegister] = set;
    return true;
  }
}
