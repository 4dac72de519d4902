/** What the package exports in Node and in the browser alike. */

export { type ErrorCode, VrdfError } from '../common/errors.js';
export type { VersionInfo } from '../format/version-table.js';
export type { Change } from '../query/changes.js';
export type { ArchiveInfo } from '../query/info.js';
export type { Pattern } from '../query/pattern-resolver.js';
export type { DiffRow, VerRow } from '../query/pattern-results.js';
export type { VersionRange } from '../query/ranges.js';
export type { Results } from '../query/results.js';
export type { Page } from '../query/selection.js';
export type { RangeSelector, Selector, When } from '../query/selectors.js';
export type { ArchiveSource } from '../rdfjs/source.js';
export type { Archive, Bindings, JoinPattern, ValidTimeOptions } from './archive.js';
export type { OpenOptions } from './open-options.js';
