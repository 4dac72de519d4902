/** In a separate file, so that the command line can list the formats without loading the writers. */
export const RESULT_FORMATS = ['table', 'json', 'csv', 'tsv', 'xml'] as const;
