/** Formats that users may give in place of RDF, and that vrdf does not read. Each has a name and a remedy. */

const CONVERT = 'Name a program that turns it into RDF, as in --convert';
const OWL_SYNTAX = {
  remedy: `${CONVERT} 'robot convert -i {in} -o {out}'`,
  isData: true,
  isConvertible: true,
};
const RDF_SYNTAX = { ...OWL_SYNTAX, remedy: `${CONVERT} 'riot --output=nquads {in}'` };
/** An XML declaration, comments and a document type. */
const PROLOGUE =
  /^\s*(?:<\?[^>]*>\s*|<!--[^]*?-->\s*|<!DOCTYPE(?!\s+html)[^[>]*(?:\[[^]*?\]\s*)?>\s*)*/i;
const COMMENTS = /^\s*(?:#.*\s*)*/;

export interface ForeignFormat {
  readonly name: string;
  readonly remedy: string;
  /** False for a file that may be found beside a data set without being part of it. */
  readonly isData: boolean;
  /** Whether it is another syntax for RDF or OWL, which a converter can read. */
  readonly isConvertible?: boolean;
}

const FORMATS: readonly (ForeignFormat & { readonly start: RegExp })[] = [
  {
    name: 'a git LFS pointer, and not the file that it points to',
    start: /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec\//,
    remedy: 'Fetch the file with git lfs pull, or all its revisions with git lfs fetch --all',
    isData: true,
  },
  {
    name: 'a web page, not RDF',
    start: /^<(!DOCTYPE\s+html|html[\s>]|head>|body[\s>])/i,
    remedy: 'Download the raw file, and not the page that shows it',
    isData: false,
  },
  // RDF/XML may have an ontology for its root too, but then its attributes have prefixes.
  {
    name: 'OWL/XML, which is not RDF/XML',
    start:
      /^<(\w+:)?Ontology\s(?![^>]*:(about|ID|nodeID)\s*=)[^>]*(\sontologyIRI\s*=|>\s*<(\w+:)?(Prefix|Import|Declaration|Annotation\w*|SubClassOf)[\s>])/,
    ...OWL_SYNTAX,
  },
  {
    name: "in OWL's functional syntax",
    start: /^(Prefix|Ontology)\s*\(/,
    ...OWL_SYNTAX,
  },
  {
    name: "in OWL's Manchester syntax",
    start: /^(Prefix|Ontology|Class):\s+(?![^]*@prefix)/,
    ...OWL_SYNTAX,
  },
  {
    name: 'in the OBO format',
    start: /^(format-version:|\[Term\]\s*id:)/,
    ...OWL_SYNTAX,
  },
  { name: 'TriX', start: /^<trix[\s>]/i, ...RDF_SYNTAX },
  {
    name: 'RDF/JSON, which is not JSON-LD',
    start:
      /^\{\s*"(\w+:|_:)[^"]*"\s*:\s*\{\s*"\w+:[^"]*"\s*:\s*\[\s*\{\s*"(type|value|datatype|lang)"\s*:/,
    ...RDF_SYNTAX,
  },
  {
    name: "an HDT file's index, which holds no terms",
    // eslint-disable-next-line no-control-regex -- the type of its first part
    start: /^\$HDT\x05/,
    remedy: 'Give the HDT file itself',
    isData: false,
  },
];

export function foreignFormatOf(head: Buffer): ForeignFormat | undefined {
  const text = head
    .toString('latin1', 0, 1 << 14)
    .replace(PROLOGUE, '')
    .replace(COMMENTS, '');
  return FORMATS.find(({ start }) => start.test(text));
}
