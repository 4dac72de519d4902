/** The host's side of `kernel/turtle.ts`. */

import { DEFAULT_BASE } from '../../../terms/canonical.js';
import type { Collector } from '../collector.js';
import type { ScanKernel } from '../kernel-host.js';
import { NODES, OWN_LABELS, TRIPLES } from '../protocol.js';
import type { Extras } from './memo.js';

export class KernelTurtle {
  /**
   * The result of `read`. `terms` holds the spellings of the triples that have no node to label, and
   * `extras` holds everything else.
   */
  terms: Int32Array = new Int32Array(0);
  extras: Extras | undefined = undefined;
  private readonly prefixes = new Map<string, string>();
  /** The kernel to which the prefixes have been sent. */
  private syncedKernel: ScanKernel | undefined = undefined;

  constructor(
    private readonly collector: Collector,
    private readonly changesLabels: boolean,
  ) {}

  declare(name: string, iri: string): void {
    // The parser warns of such IRIs, so it must see them.
    this.prefixes.set(name, iri.includes(DEFAULT_BASE) ? '' : iri);
    if (this.syncedKernel) this.define(this.syncedKernel, name);
  }

  /**
   * Reads the statement at an offset in the kernel's input. Returns the offset after it, or 0 if the kernel
   * cannot.
   */
  read(at: number): number {
    const { kernel } = this.collector;
    const { calls, input, statement } = kernel;
    if (kernel !== this.syncedKernel) {
      calls.clearPrefixes();
      for (const name of this.prefixes.keys()) this.define(kernel, name);
      this.syncedKernel = kernel;
    }
    const end = calls.readTurtle(input + at, kernel.staging, kernel.lineBytes, this.changesLabels);
    if (end === 0) return 0;
    this.terms = statement.subarray(TRIPLES, TRIPLES + 3 * statement[0]);
    this.extras = statement[1] + statement[2] > 0 ? this.takeExtras(kernel) : undefined;
    return end - input;
  }

  private takeExtras(kernel: ScanKernel): Extras {
    const { statement } = kernel;
    const all = this.terms;
    const [labels, terms]: [(string | undefined)[], (string | number)[]] = [[], []];
    for (let at = NODES; at < NODES + statement[1]; at++) {
      labels.push(
        statement[at] === 0 ? undefined : kernel.textOf(statement[at]).slice('_:'.length),
      );
    }
    let kept = 0;
    for (let at = 0; labels.length > 0 && at < all.length; at += 3) {
      const isPlain = (all[at] | all[at + 2]) > 0;
      for (let i = at; i < at + 3; i++) {
        if (isPlain) all[kept++] = all[i];
        else terms.push(all[i] < 0 ? ~all[i] : kernel.textOf(all[i]));
      }
    }
    if (labels.length > 0) this.terms = all.subarray(0, kept);
    const ownLabels =
      statement[2] > 0 ? statement.slice(OWN_LABELS, OWN_LABELS + 2 * statement[2]) : undefined;
    return { labels, terms, ownLabels };
  }

  private define({ bytes, staging, calls }: ScanKernel, name: string): void {
    const iri = this.prefixes.get(name) as string;
    if (name.length > LONGEST) return;
    const nameBytes = bytes.write(`${name}:`, staging);
    calls.definePrefix(
      staging,
      nameBytes,
      iri.length > LONGEST ? 0 : bytes.write(iri, staging + nameBytes),
    );
  }
}

const LONGEST = 1 << 12;
