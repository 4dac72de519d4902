/** Layouts are guessed by ordered tables of named rules. `--dry-run` says which of them applied. */

import type { Warn } from '../document/document.js';

export interface Rule<Given, Result> {
  readonly name: string;
  /** An example to which the rule applies: the files, and after `=>` the command. A test runs each example. */
  readonly example: string;
  /** Undefined if it does not apply. */
  apply(given: Given): Result | undefined;
}

export type OnRule = (name: string) => void;

/** Where the rules say what they did. */
export interface Reporting {
  readonly warn: Warn;
  readonly onRule: OnRule;
}

/** The result of the first rule that applies. */
export function firstOf<Given, Result>(
  rules: readonly Rule<Given, Result>[],
  given: Given,
  onRule: OnRule,
): Result | undefined {
  for (const { name, apply } of rules) {
    const result = apply(given);
    if (result === undefined) continue;
    onRule(name);
    return result;
  }
  return undefined;
}

/** A rule that leaves out some of the items, or changes them. */
export type FilterRule<Item> = Rule<{ items: readonly Item[]; warn: Warn }, readonly Item[]>;

/** Applies each rule in turn to the result of the one before. */
export function allOf<Item>(
  rules: readonly FilterRule<Item>[],
  first: readonly Item[],
  { warn, onRule }: Reporting,
): readonly Item[] {
  return rules.reduce((items, rule) => firstOf([rule], { items, warn }, onRule) ?? items, first);
}
