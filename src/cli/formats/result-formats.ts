/** Apart from the writers, so that the command line can list them cheaply. */
export const RESULT_FORMATS = ['table', 'json', 'csv', 'tsv', 'xml'] as const;
