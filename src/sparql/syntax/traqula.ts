/** The build bundles these into one file, which loads several times faster than their hundreds of modules. */
export { LLkLookaheadStrategy } from '@traqula/chevrotain';
export { Parser, sparql12ParserBuilder } from '@traqula/parser-sparql-1-2';
export { lex } from '@traqula/rules-sparql-1-2';
