/** Two lenient readings of N-Triples that must agree: through the kernel, and line by line. */

import { Collector } from '../../src/builder/scan/collector.js';
import { LineScanner } from '../../src/builder/scan/line-scanner.js';
import { BlankNodes } from '../../src/input/document/blank-nodes/blank-nodes.js';
import { FaultLog } from '../../src/input/document/fault-log.js';
import { SyntaxFault } from '../../src/terms/canonical.js';
import { TermReader } from '../../src/terms/term-reader.js';

const target = { holds: true, events: [0, 0] };
let collector;

export async function scanChunks(bytes, chunkBytes) {
  collector ??= new Collector(undefined, 2 ** 22);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkBytes) {
    chunks.push(bytes.subarray(at, at + chunkBytes));
  }
  const faults = new FaultLog('a.nt', true);
  await new LineScanner(
    collector,
    { target, keepsGraphs: true, blanks: new BlankNodes('', false) },
    faults,
  ).read(chunks);
  const { kernel } = collector;
  kernel.calls.closeRanges();
  const events = kernel.ints(kernel.calls.events.value, 6 * kernel.calls.eventCount.value);
  const triples = new Set();
  for (let at = 0; at < events.length; at += 6) {
    triples.add(
      [0, 1, 2, 3].map((i) => (events[at + i] ? kernel.textOf(events[at + i]) : '')).join(' '),
    );
  }
  kernel.calls.clear();
  return { triples, skipped: faults.skipped, repaired: faults.repaired, places: faults.places };
}

export function referenceRead(text) {
  const triples = new Set();
  const [skipped, repaired, places] = [{}, {}, {}];
  text.split(/\r\n|\r|\n/).forEach((line, index) => {
    const count = (counts, kind) => {
      counts[kind] = (counts[kind] ?? 0) + 1;
      places[kind] ??= `a.nt:${index + 1}`;
    };
    const repairs = new Set();
    const reader = new TermReader(line.replace(/^\ufeff/, ''), {
      onRepair: (kind) => repairs.add(kind),
    });
    if (reader.atEnd()) return;
    try {
      const { subject, predicate, object, graph = '' } = reader.statement();
      triples.add(`${subject} ${predicate} ${object} ${graph}`);
      for (const kind of repairs) count(repaired, kind);
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      count(skipped, error.kind);
    }
  });
  return { triples, skipped, repaired, places };
}
