/** What the kernel asks of JavaScript. */

/** Throws, and so never returns. */
export declare function fail(fault: i32): void;

/** Copies a group into memory that it gets from `allocate`, and returns the address. */
export declare function loadGroup(group: u32): u32;
