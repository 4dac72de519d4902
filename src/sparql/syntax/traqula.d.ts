/** The build bundles the parser into one file, which loads several times faster than its hundreds of modules. */
declare module '#sparql-parser' {
  export { Parser } from '@traqula/parser-sparql-1-2';
}
