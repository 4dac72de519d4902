/** Reads expressions. */

import { type Aggregate, type Algebra, call, type Expression, variable } from './algebra.js';
import { AGGREGATES, BUILT_INS } from './keywords.js';
import { numberOf, type TermReader, tripleTermOf } from './terms.js';
import type { Tokens } from './tokens.js';
import { callOf } from './xpath-names.js';

const COMPARISONS = new Set(['=', '!=', '<', '>', '<=', '>=']);
const OTHER_CALLS = new Set(['bound', 'exists', 'not']);

export class ExpressionReader {
  /** Each aggregate is moved here, and leaves a variable in its place. Undefined where none is allowed. */
  aggregates: Aggregate[] | undefined = undefined;

  /** `group` reads a group of patterns in braces. */
  constructor(
    private readonly tokens: Tokens,
    private readonly terms: TermReader,
    private readonly group: () => Algebra,
  ) {}

  /** Whether a call or a bracket is at hand. */
  get isAtConstraint(): boolean {
    const { kind, text } = this.tokens;
    if (kind !== 'word') return this.terms.isAtIri;
    return text === '(' || BUILT_INS.has(text) || AGGREGATES.has(text) || OTHER_CALLS.has(text);
  }

  /** A call, or an expression in brackets. */
  constraint(): Expression {
    const { tokens, terms } = this;
    if (terms.isAtIri) return this.functionCall(terms.iriText());
    return this.isAtConstraint ? this.primary() : tokens.fail("'('");
  }

  expression(): Expression {
    return this.chain('||');
  }

  /** Programs write chains of thousands of `||` or `&&`, so these do not nest. */
  private chain(name: '||' | '&&'): Expression {
    const args: Expression[] = [];
    do args.push(name === '||' ? this.chain('&&') : this.comparison());
    while (this.tokens.accept(name));
    return args.length === 1 ? args[0] : { type: 'call', name, args };
  }

  private comparison(): Expression {
    const { tokens } = this;
    const left = this.sum();
    if (tokens.kind !== 'word') return left;
    if (COMPARISONS.has(tokens.text)) return call(tokens.next(), left, this.sum());
    if (!tokens.is('in') && !tokens.is('not')) return left;
    const name = tokens.accept('not') ? 'notin' : 'in';
    tokens.expect('in');
    return { type: 'call', name, args: [left, ...this.list()] };
  }

  private sum(): Expression {
    const { tokens } = this;
    for (let sum = this.product(this.unary()); ; ) {
      if (tokens.is('+') || tokens.is('-')) {
        sum = call(tokens.next(), sum, this.product(this.unary()));
      } else if (tokens.kind !== 'number' || !/^[+-]/.test(tokens.text)) return sum;
      // After an operand, the sign of a number is an operator.
      else sum = call(tokens.text[0], sum, this.product(numberOf(tokens.next().slice(1))));
    }
  }

  private product(first: Expression): Expression {
    const { tokens } = this;
    let product = first;
    while (tokens.is('*') || tokens.is('/')) product = call(tokens.next(), product, this.unary());
    return product;
  }

  private unary(): Expression {
    const { tokens } = this;
    if (tokens.kind !== 'word') return this.primary();
    if (tokens.accept('!')) return call('!', this.unary());
    if (tokens.accept('+')) return call('uplus', this.primary());
    return tokens.accept('-') ? call('uminus', this.primary()) : this.primary();
  }

  private primary(): Expression {
    const { tokens, terms } = this;
    if (tokens.kind === 'variable') return terms.variable();
    if (terms.isAtIri) {
      const iri = terms.iriText();
      return tokens.is('(') ? this.functionCall(iri) : terms.normalized(terms.iri(iri));
    }
    if (tokens.accept('(')) return this.closed(this.expression());
    if (tokens.is('<<(')) return this.tripleTerm();
    return terms.constant() ?? (tokens.kind === 'word' ? this.builtIn() : tokens.fail());
  }

  private closed(expression: Expression): Expression {
    this.tokens.expect(')');
    return expression;
  }

  /** A triple term, or a part of one. It has no blank node, and its subject is no literal. */
  tripleTerm(): Expression {
    const { tokens, terms } = this;
    if (tokens.kind === 'variable') return terms.variable();
    if (!tokens.accept('<<(')) return terms.constant() ?? tokens.fail();
    const parts = [terms.isAtIri ? terms.iri() : terms.variable(), terms.verb(), this.tripleTerm()];
    tokens.expect(')>>');
    return tripleTermOf(parts);
  }

  private list(allowsDistinct = false): Expression[] {
    const { tokens } = this;
    const args: Expression[] = [];
    tokens.expect('(');
    if (tokens.accept(')')) return args;
    if (allowsDistinct) tokens.accept('distinct');
    do args.push(this.expression());
    while (tokens.accept(','));
    tokens.expect(')');
    return args;
  }

  private functionCall(iri: string): Expression {
    return callOf(iri, this.list(true));
  }

  private builtIn(): Expression {
    const { tokens } = this;
    const name = tokens.text;
    if (AGGREGATES.has(name)) return this.aggregate();
    if (tokens.accept('bound')) {
      tokens.expect('(');
      return this.closed(call(name, this.terms.variable()));
    }
    if (name === 'not' || name === 'exists') return this.exists();
    const [least, most] = BUILT_INS.get(name) ?? tokens.fail();
    tokens.next();
    const args = this.list();
    if (args.length >= least && args.length <= most) return { type: 'call', name, args };
    const count = least === most ? `${least}` : `${least} or ${most}`;
    return tokens.refuse(
      `${name.toUpperCase()} takes ${count} argument${count === '1' ? '' : 's'}, and has ${args.length}.`,
    );
  }

  private exists(): Expression {
    const { tokens, aggregates } = this;
    const isNegated = tokens.accept('not');
    tokens.expect('exists');
    this.aggregates = undefined;
    const exists: Expression = { type: 'exists', pattern: this.group() };
    this.aggregates = aggregates;
    return isNegated ? call('!', exists) : exists;
  }

  private aggregate(): Expression {
    const { tokens, aggregates } = this;
    if (!aggregates) {
      return tokens.refuse(
        'an aggregate may be used only in SELECT, HAVING and ORDER BY, and not inside another aggregate.',
      );
    }
    const name = tokens.next();
    tokens.expect('(');
    const distinct = tokens.accept('distinct');
    this.aggregates = undefined;
    const argument = name === 'count' && tokens.accept('*') ? undefined : this.expression();
    this.aggregates = aggregates;
    const parts = {
      name,
      argument,
      distinct,
      separator: name === 'group_concat' ? this.separator() : ' ',
    };
    const isSame = (other: Aggregate): boolean =>
      other.name === name && JSON.stringify({ ...other, ...parts }) === JSON.stringify(other);
    const same =
      aggregates.find(isSame) ??
      aggregates[aggregates.push({ ...parts, variable: this.terms.hidden().name }) - 1];
    return this.closed(variable(same.variable));
  }

  private separator(): string {
    const { tokens } = this;
    if (!tokens.accept(';')) return ' ';
    tokens.expect('separator');
    tokens.expect('=');
    return this.terms.string();
  }
}
