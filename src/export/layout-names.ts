/** In a separate file, so that the command line can list the layouts without loading the writers. */
export const EXPORT_LAYOUTS = ['dumps', 'changesets', 'bear-tb', 'patch'] as const;
