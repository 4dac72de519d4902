/** The explorer finds its archive beside itself, under this name. */
export const PUBLISHED_ARCHIVE = 'archive.vrdf';
