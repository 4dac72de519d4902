/**
 * What the kernel and its host agree on: the fixed start of the memory, and the meaning of numbers.
 * This file is both TypeScript and AssemblyScript.
 */

/** For the opening and then the following code: limits and first ranks by length, and hints. */
export const CODES = 1024;
export const HINT_BITS = 12;
export const CODE_BYTES = 256 + (1 << HINT_BITS);
/** The host writes here the number of code words of each length, 32 integers per code. */
export const CODE_COUNTS = CODES + 2 * CODE_BYTES;

/** The keys that a call works on. A row is three keys, its graph's key or -1, and a first byte or 0. */
export const KEYS = CODE_COUNTS + 256;
export const ROW_KEYS = 5;
export const MAX_KEYS = 5248;
/** For each term of `spellValues`, its form and the end of its value in its string. */
export const VALUES = KEYS + 4 * MAX_KEYS;

/**
 * A cache of the terms just written, indexed by the low bits of the key. An entry holds the key, the term's
 * address and length in the output, and the number of the call that wrote it.
 */
export const RECENT = VALUES + 8 * MAX_KEYS;
export const RECENT_TERMS = 512;

/**
 * The suffixes of literals (the text after the closing quote), numbered from 1: a count, a hash table, the
 * texts.
 */
export const SUFFIXES = RECENT + 16 * RECENT_TERMS;
export const MAX_SUFFIXES = 512;
export const SUFFIX_BYTES = 128;
export const SUFFIX_TEXTS = SUFFIXES + 16 + 4 * MAX_SUFFIXES;

/** Where a call stores the length of its result, and the length of its second result if it has two. */
export const LENGTH = 16;
export const WIDE_LENGTH = 20;
export const FIXED_BYTES = SUFFIX_TEXTS + MAX_SUFFIXES * SUFFIX_BYTES;

/**
 * A term's form is twice one of the four kinds below, plus WIDE if its value is in UTF-16. The kind of a
 * literal also includes the number of its suffix.
 */
export const WIDE = 1;
export const OTHER = 0;
export const IRI = 1;
export const BLANK = 2;
export const LITERAL = 3;

/** A call stops once it has written this much. Each value keeps alive the whole string that it was cut from. */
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

/**
 * Faults. The first two are not errors: they ask for a new kernel with room for longer terms, or for more
 * terms.
 */
export const OUTGROWN = 0;
export const CROWDED = 1;
export const BAD_PHRASE = 2;
export const BAD_ENTRY = 3;
export const BAD_KEY = 4;
