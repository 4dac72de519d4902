// The output of a scan. An event is six words: subject, predicate, object, graph, a version and a detail
// (see ../../spool/run.ts). Dumps mostly repeat each other, so their triples are first kept in a table. A
// repeated triple only extends its range of versions there. Each entry also remembers the triple that
// followed it.
import { EVENT_INTS } from '../protocol';
import { mix } from './bytes';
import { hashIn, itemIn, Slots } from './slots';

const EVENT_BYTES: u32 = 4 * EVENT_INTS;

@unmanaged
export class Triple {
  subject: u32;
  predicate: u32;
  object: u32;
  /** 0 is the default graph. */
  graph: u32;
  first: u32;
  last: u32;
  /** The address of the triple that came next when this one was last seen, or 0. */
  successor: u32;
}

const TRIPLE_BYTES = offsetof<Triple>() as u32;

const slots = new Slots();
let triples: u32 = 0;
let tripleCount: u32 = 0;
let tripleCapacity: u32 = 0;
export let events: u32 = 0;
export let eventCount: u32 = 0;
let eventCapacity: u32 = 0;

export function placeEvents(start: u32, maxSlots: u32, maxEvents: u32): u32 {
  tripleCapacity = maxSlots / 2;
  eventCapacity = maxEvents;
  triples = slots.place(start, maxSlots);
  events = triples + tripleCapacity * TRIPLE_BYTES;
  return events + maxEvents * EVENT_BYTES;
}

export function clearEvents(): void {
  slots.clear();
  tripleCount = 0;
  eventCount = 0;
}

/** The number of events that can still be added. One is reserved for each triple in the table. */
export function roomForEvents(): u32 {
  return tripleCount === tripleCapacity ? 0 : eventCapacity - eventCount - tripleCount;
}

export function roomForTriples(): u32 {
  return tripleCapacity - tripleCount;
}

export function addEvent(
  subject: u32,
  predicate: u32,
  object: u32,
  graph: u32,
  version: u32,
  detail: u32,
): void {
  const event = events + eventCount++ * EVENT_BYTES;
  store<u32>(event, subject);
  store<u32>(event, predicate, 4);
  store<u32>(event, object, 8);
  store<u32>(event, graph, 12);
  store<u32>(event, version, 16);
  store<u32>(event, detail, 20);
}

function closeRange(triple: Triple): void {
  addEvent(
    triple.subject,
    triple.predicate,
    triple.object,
    triple.graph,
    triple.first,
    triple.last,
  );
}

/** Notes that the triple holds from `first` to `last`. */
export function stretch(triple: Triple, first: u32, last: u32): void {
  if (first > triple.last + 1 || last + 1 < triple.first) {
    closeRange(triple);
    triple.first = first;
    triple.last = last;
  } else {
    triple.first = min(first, triple.first);
    triple.last = max(last, triple.last);
  }
}

export function holdTriple(
  subject: u32,
  predicate: u32,
  object: u32,
  graph: u32,
  first: u32,
  last: u32,
): Triple {
  const hash = mix(
    mix(((subject as u64) << 32) | object, 0),
    ((graph as u64) << 32) | predicate,
  ) as u32;
  let probe = hash;
  let slot = slots.at(probe);
  for (; itemIn(slot) !== 0; slot = slots.at(++probe)) {
    if (hashIn(slot) !== hash) continue;
    const known = changetype<Triple>(itemIn(slot));
    if (
      known.subject === subject &&
      known.predicate === predicate &&
      known.object === object &&
      known.graph === graph
    ) {
      stretch(known, first, last);
      return known;
    }
  }
  const triple = changetype<Triple>(triples + tripleCount++ * TRIPLE_BYTES);
  triple.subject = subject;
  triple.predicate = predicate;
  triple.object = object;
  triple.graph = graph;
  triple.first = first;
  triple.last = last;
  triple.successor = 0;
  slots.fill(slot, hash, changetype<u32>(triple));
  return triple;
}

/** Turns the table into events. */
export function closeRanges(): void {
  for (let i: u32 = 0; i < tripleCount; i++) {
    closeRange(changetype<Triple>(triples + i * TRIPLE_BYTES));
  }
}
