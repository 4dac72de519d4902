/** The places in which a term can stand, in the order of the sections of its page. */
export const ROLES = ['subject', 'object', 'predicate', 'graph'] as const;

export type Role = (typeof ROLES)[number];
