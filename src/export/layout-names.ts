/** Apart from the writers, so that the command line can list them cheaply. */
export const EXPORT_LAYOUTS = ['dumps', 'changesets', 'bear-tb', 'patch'] as const;
