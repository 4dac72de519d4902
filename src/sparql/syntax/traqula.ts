/** The build bundles these into one file, which loads several times faster than their hundreds of modules. */
export { LLkLookaheadStrategy } from '@traqula/chevrotain';
export { Parser } from '@traqula/parser-sparql-1-2';
