/**
 * Corrects Traqula where it departs from SPARQL's grammar. The build bundles a private copy of it,
 * so no other user of that library sees these changes.
 */

import { sparql12ParserBuilder as grammar, lex } from '#sparql-parser';

/** A comment counts as white space. */
const GAP = String.raw`(?:[ \t\r\n]|#[^\r\n]*[\r\n])`;

/** Corrected patterns, keyed by Traqula's names for the terminals. */
const TERMINALS: Record<string, RegExp> = {
  Decimal: /\d*\.\d+/,
  DecimalPositive: /\+\d*\.\d+/,
  DecimalNegative: /-\d*\.\d+/,
  Comment: /#[^\r\n]*/,
  Nil: new RegExp(String.raw`\(${GAP}*\)`),
  Anon: new RegExp(String.raw`\[${GAP}*\]`),
  NotIn: new RegExp(`not${GAP}+in`, 'i'),
  BuiltInNotexists: new RegExp(`not${GAP}+exists`, 'i'),
};

/** Traqula's checks of variables in these rules miss some faults and invent others. `scope.ts` has ours. */
const UNCHECKED_RULES = ['selectQuery', 'selectClause', 'groupGraphPatternSub'] as const;

function terminalNamed(name: string): (typeof lex.sparql12LexerBuilder.tokenVocabulary)[number] {
  const terminal = lex.sparql12LexerBuilder.tokenVocabulary.find((own) => own.name === name);
  if (!terminal) throw new Error(`Traqula has no terminal named ${name}`);
  return terminal;
}

/** Traqula cuts a local name off at its first colon, and so reads `dbr:Category:X` as `dbr:Category`. */
function keepColonsInLocalNames(): void {
  const [withLocalName, prefixAlone] = ['PNameLn', 'PNameNs'].map(terminalNamed);
  grammar.patchRule({
    name: 'prefixedName',
    impl:
      ({ ACTION, CONSUME, OR }) =>
      (context) => {
        const token = OR([
          { ALT: () => CONSUME(withLocalName) },
          { ALT: () => CONSUME(prefixAlone) },
        ]);
        return ACTION(() => {
          const { astFactory } = context;
          const colon = token.image.indexOf(':');
          return astFactory.termNamed(
            astFactory.sourceLocation(token),
            token.image.slice(colon + 1),
            token.image.slice(0, colon),
          );
        });
      },
  });
}

/** Call it once, before a parser is made. */
export function correctGrammar(): void {
  for (const [name, pattern] of Object.entries(TERMINALS)) terminalNamed(name).PATTERN = pattern;
  keepColonsInLocalNames();
  for (const name of UNCHECKED_RULES) {
    const { impl } = grammar.getRule(name);
    grammar.patchRule({
      name,
      impl: (methods) => {
        const rule = impl(methods);
        return (context) => rule({ ...context, skipValidation: true });
      },
    });
  }
}
