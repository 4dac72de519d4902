/**
 * What the kernel and its host agree on: the fixed start of the memory, and the meaning of numbers.
 * This file is both TypeScript and AssemblyScript.
 */

/** For the opening and then the following code: limits and first ranks by length, and hints. */
export const CODES = 1024;
export const HINT_BITS = 12;
export const CODE_BYTES = 256 + (1 << HINT_BITS);
/** The host leaves here how many words each code has of each length, 32 integers to a code. */
export const CODE_COUNTS = CODES + 2 * CODE_BYTES;

/** The keys that a call works on. A row is three keys, its graph's key or -1, and a first byte or 0. */
export const KEYS = CODE_COUNTS + 256;
export const ROW_KEYS = 5;
export const MAX_KEYS = 5248;
/** For each term of `spellValues`, its form and the end of its value in its string. */
export const VALUES = KEYS + 4 * MAX_KEYS;

/** By the low bits of a key: the key, where and how long its term is among some rows, and their call. */
export const RECENT = VALUES + 8 * MAX_KEYS;
export const RECENT_TERMS = 512;

/** What follows the closing quote of literals, numbered from 1: a count, a hash table, the texts. */
export const SUFFIXES = RECENT + 16 * RECENT_TERMS;
export const MAX_SUFFIXES = 512;
export const SUFFIX_BYTES = 128;
export const SUFFIX_TEXTS = SUFFIXES + 16 + 4 * MAX_SUFFIXES;

/** Where a call leaves the length of its result; and of its second, if it has two. */
export const LENGTH = 16;
export const WIDE_LENGTH = 20;
export const FIXED_BYTES = SUFFIX_TEXTS + MAX_SUFFIXES * SUFFIX_BYTES;

/** A form is WIDE or not, plus twice one of the four below. A literal adds the number of its suffix. */
export const WIDE = 1;
export const OTHER = 0;
export const IRI = 1;
export const BLANK = 2;
export const LITERAL = 3;

/** A call stops once it has written this much. Values keep alive the string that they are cut from. */
export const VALUE_BYTES = 1 << 13;
export const ROW_BYTES = 1 << 17;

/**
 * A loaded group starts with the end of its bits. Then each bucket has a record: its first bit, its
 * first term and all its terms, the last two as addresses once they are decoded. The bits follow.
 */
export const GROUP_BUCKETS = 64;
export const RECORDS = 4;
export const RECORD_BYTES = 12;
export const GROUP_BITS = RECORDS + GROUP_BUCKETS * RECORD_BYTES;

/** Reads and copies may run this far past the end of any region. */
export const SLACK = 512;

/** Faults. The first two only ask for a kernel with room for longer terms, or for more. */
export const OUTGROWN = 0;
export const CROWDED = 1;
export const BAD_PHRASE = 2;
export const BAD_ENTRY = 3;
export const BAD_KEY = 4;
