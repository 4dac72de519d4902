/**
 * The dictionary maps terms, as bytes, to integers and back.
 *
 * Terms are stored in HDT's four sections, each sorted by bytes: those used both as subject and as object,
 * the other subjects, the other objects, and the predicates. A term's **key** is its place in all four, end
 * to end. Its **ID** in a role counts only the sections of that role, so IDs are dense, and a shared term
 * has the same ID as subject and as object.
 *
 * An archive with named graphs has a fifth section, for the names that are neither subject nor object.
 *
 * A section is cut into pages, which are built independently, and a page into buckets. A term is stored as
 * an entry that is front-coded against the term before it in its bucket:
 *
 *     head [tail] new-bytes END
 *
 * `head` is 4 × count + 2 × (count is of the bytes dropped, not of those kept) + (there is a tail),
 * and `tail` the number of bytes that also end the term before. The entries go through a phrase
 * book. UTF-8 has no byte END, and neither have the numbers: a byte below 128 ends one, and a byte
 * from 128 to 191 gives its next six bits, the lowest first.
 */
export const SHARED = 0;
export const SUBJECTS = 1;
export const OBJECTS = 2;
export const PREDICATES = 3;
export const GRAPHS = 4;
export const SECTION_COUNT = 5;

export const COUNTS_DROPPED = 2;
export const HAS_TAIL = 1;

export const MAX_TERM_BYTES = 128 * 2 ** 20;
export const MAX_BUCKET_SIZE = 1024;
/** A page ends as soon as the terms of a bucket exceed this size, which bounds a reader's buffers. */
export const BUCKET_BYTES = 2 ** 20;

/** The ID or key of a term that is not there; in a pattern, a wildcard. */
export const NONE = -1;
