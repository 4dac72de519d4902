/** The numbers that the scan kernel and its host agree on. This file is both TypeScript and AssemblyScript. */

/** Why `scan` returned. */
export const DONE = 0;
export const FULL = 1;
export const NEW_SPELLING = 2;
export const ODD_LINE = 3;
export const STATEMENT = 4;

/** What the kernel does with a triple. */
export const HOLD = 0;
export const CHANGE = 1;
export const HAND_OVER = 2;

/** The integers of the kernel's report. `Report` in `kernel/index.ts` has them as fields, in this order. */
export const POSITION = 0;
export const LINES = 1;
export const START = 2;
export const END = 3;
export const SUBJECT = 4;
export const PREDICATE = 5;
export const OBJECT = 6;
export const GRAPH = 7;
export const REPORT_INTS = 8;

/** A spelling's entry: where its bytes are, their length, and its canonical spelling. */
export const ENTRY_INTS = 3;

/** The most terms that the kernel can take from one block of an HDT dictionary. */
export const BLOCK_TERMS = 32;

/** An event is the four terms of a quad, a version and a detail. See `spool/run.ts`. */
export const EVENT_INTS = 6;

/**
 * The result of reading one statement of Turtle, as offsets in integers. It starts with the lengths of
 * three lists: the triples; the nodes, each as the spelling of its label or 0; and the written labels that
 * look like those that a build makes. Each list has room for STATEMENT_ITEMS items, of 3, 1 and 2 integers.
 */
export const STATEMENT_ITEMS = 1 << 14;
export const TRIPLES = 3;
export const NODES = TRIPLES + 3 * STATEMENT_ITEMS;
export const OWN_LABELS = NODES + STATEMENT_ITEMS;
export const STATEMENT_INTS = OWN_LABELS + 2 * STATEMENT_ITEMS;
