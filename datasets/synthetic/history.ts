/**
 * A synthetic history. Any subject's triples follow from the seed alone, so answers can be checked
 * at any scale.
 */
import { RDF, XSD } from '../../src/terms/canonical.js';
import { hash, Random } from '../random.js';
import { Lives } from './lives.js';
import type { Shape } from './shapes.js';

export interface SyntheticTriple {
  readonly predicate: string;
  readonly object: string;
  /** The ascending versions at which it comes or goes. */
  readonly turns: readonly number[];
}

const SYLLABLES =
  'a an ar be bi ca co da de di el en er fo ga ge hi in is ka la le li lo ma me mi mo na ne no or pa pe ra re ri ro sa se si ta te ti to un va ve'.split(
    ' ',
  );
const WORDS = Array.from({ length: 20_000 }, (_, word) =>
  Array.from(
    { length: 1 + Math.ceil(Math.log10(word + 2) / 1.4) },
    (_, i) => SYLLABLES[hash(word, i) % SYLLABLES.length],
  ).join(''),
);
const LANGUAGES = ['', '', '@en', '@en', '@en', '@de', '@fr', '@es'];
const SUBJECTS_PER_SITE = 2000;

/** From 0 to below `limit`; each is about as likely as 1 over its rank (Zipf's law). */
function skewed(random: Random, limit: number): number {
  return Math.min(limit - 1, Math.floor((limit + 1) ** random.next()) - 1);
}

export class SyntheticHistory {
  readonly subjects: number;
  private readonly lives: Lives;
  private readonly predicates: string[];

  /** `triples` is the number of distinct ones to aim for; by default that of the shape. */
  constructor(
    readonly shape: Shape,
    readonly seed = 1,
    triples?: number,
  ) {
    this.lives = new Lives(shape);
    this.subjects = Math.ceil((triples ?? this.lives.distinct) / shape.subjectSize);
    this.predicates = Array.from({ length: shape.predicates }, (_, i) =>
      i === 0
        ? `<${RDF}type>`
        : `<http://synthetic.example/${WORDS[i >> 5]}#${WORDS[i % WORDS.length]}${i}>`,
    );
  }

  subject(index: number): string {
    const site = Math.floor(index / SUBJECTS_PER_SITE);
    const name = WORDS[hash(index, this.seed) % WORDS.length];
    return `<http://${WORDS[(site + 50) % WORDS.length]}.synthetic.example/${WORDS[site % 40]}/${name}${index}>`;
  }

  triplesOf(index: number): SyntheticTriple[] {
    const { shape, lives } = this;
    const random = new Random(hash(index, this.seed));
    const own = lives.draw(random);
    const used = new Set<number>();
    return Array.from({ length: 1 + random.below(2 * shape.subjectSize - 1) }, (_, slot) => {
      // Most predicates are the few that everyone uses, or those of the subject's site.
      const local = hash(Math.floor(index / SUBJECTS_PER_SITE), skewed(random, 30));
      const predicate =
        random.next() < 0.6
          ? skewed(random, shape.subjectSize * 3)
          : skewed(new Random(local), shape.predicates);
      const object = this.object(random, index, predicate, used.has(predicate) ? `${slot}` : '');
      used.add(predicate);
      return {
        predicate: this.predicates[predicate],
        object,
        turns: random.next() < shape.together ? own : lives.draw(random),
      };
    });
  }

  /** Each predicate has one kind of object. `mark` keeps apart those of a repeated predicate. */
  private object(random: Random, subject: number, predicate: number, mark: string): string {
    const word = (): string => WORDS[skewed(random, WORDS.length)];
    const kind = predicate === 0 ? 0 : hash(predicate, 0) % 10;
    if (kind < 2) return `<http://synthetic.example/class#${WORDS[skewed(random, 500)]}${mark}>`;
    if (kind < 5) {
      const near = Math.min(this.subjects - 1, subject + skewed(random, SUBJECTS_PER_SITE));
      const target = this.subject(random.next() < 0.8 ? near : skewed(random, this.subjects));
      return mark ? `${target.slice(0, -1)}#${mark}>` : target;
    }
    if (kind === 5) return `"${skewed(random, 100_000)}${mark && `.${mark}`}"^^<${XSD}decimal>`;
    const length = kind === 9 ? 3 + skewed(random, 40) : 1 + random.below(3);
    return `"${Array.from({ length }, word).join(' ')}${mark && ` (${mark})`}"${LANGUAGES[hash(predicate, subject >> 8) % 8]}`;
  }
}
