/** Checks an engine's answers against those of N3.Store. */

import { sum } from '../statistics.js';
import { type Rounds, UNSEEN_SHAPES } from './rounds.js';
import type { Answer, Outcome } from './time-rounds.js';

interface Questions {
  /** Of the engine that is asked. */
  readonly name: string;
  readonly rounds: Rounds;
  /** N3.Store's answers. */
  readonly expected: Answer[][][];
  /** Whether a timed pass must read as many rows as the expected answers have. */
  readonly comparesCounts: boolean;
}

/** Throws at the first difference. The rows themselves are compared if `outcome` reports them. */
export function checkAgreement(
  { name, rounds, expected, comparesCounts }: Questions,
  outcome: Outcome,
): void {
  const disagree = (question: string, own: number, other: number): never => {
    const how = own === other ? `other rows, though both give ${own}` : `${own} rows, not ${other}`;
    throw new Error(`${name} disagrees with N3.Store on ${question}: it gives ${how}.`);
  };
  for (const [round, shapes] of expected.entries()) {
    for (const [shape, answers] of shapes.entries()) {
      const patterns = rounds[round][shape];
      outcome.answers?.[round][shape].forEach(({ rows, digest }, i) => {
        if (rows !== answers[i].rows || digest !== answers[i].digest) {
          disagree(patterns[i].join(' '), rows, answers[i].rows);
        }
      });
      const [own, other] = [
        outcome.timings[round][shape].rows,
        sum(answers.map(({ rows }) => rows)),
      ];
      if (comparesCounts && own !== other) {
        disagree(`the ${UNSEEN_SHAPES[shape]} patterns of round ${round + 1}`, own, other);
      }
    }
  }
}
