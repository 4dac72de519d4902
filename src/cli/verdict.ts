/** The exit status of a check. */

/** Ends `diff` with status 3, after its output. The message, if there is one, goes to standard error. */
export class ChangesFound extends Error {}
