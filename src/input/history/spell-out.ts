/** Rewrites the words and the dates in a version's name so that its numbers sort in order of time. */

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const MONTH =
  '(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)';
const YEAR = '(?<!\\d)((?:19|20)\\d\\d)(?!\\d)';
const DAY = '(?<![\\d.])(\\d\\d?)';
const YEAR_THEN_MONTH = new RegExp(`${YEAR}[-_. ]?${MONTH}(?![a-z])`, 'i');
const MONTH_THEN_YEAR = new RegExp(
  `(?:${DAY}[-_. ]?)?(?<![a-z])${MONTH}(?:[-_. ]?${DAY})?,?[-_. ]?${YEAR}`,
  'i',
);
const YEAR_LAST = new RegExp(`${DAY}([-_.])(\\d\\d?)\\2${YEAR}`);

/** Each list is in order of time. */
const MOMENTS = [
  'spring summer autumn fall winter',
  'morning am noon afternoon pm evening night',
  'before old early mid late new after',
].flatMap((list) => list.split(' '));
const LAST_MOMENT = new RegExp(`(?<=\\d)[-_. ]?(${MOMENTS.join('|')})$`, 'i');
const SEASON_THEN_YEAR = new RegExp(
  `(?<![a-z])(${MOMENTS.slice(0, 5).join('|')})[-_. ]?${YEAR}`,
  'i',
);

const STAGES: Record<string, string> = { a: 'alpha', b: 'beta', m: 'milestone' };
const SHORT_STAGE = /(?<=\d\.\d+)[-._]?([abm])(?=\d+$)/i;

function numberOf(month: string): string {
  return String(MONTHS.indexOf(month.slice(0, 3).toLowerCase()) + 1).padStart(2, '0');
}

/** `jan2023` gives `2023-01`, `2023-spring` gives `2023-0`, and `1.0b1` gives `1.0-beta1`. */
export function spelledOut(name: string): string {
  return name
    .replace(YEAR_THEN_MONTH, (_, year, month) => `${year}-${numberOf(month)}`)
    .replace(MONTH_THEN_YEAR, (_, before, month, after, year) => {
      const day: string | undefined = before ?? after;
      return `${year}-${numberOf(month)}${day ? `-${day.padStart(2, '0')}` : ''}`;
    })
    .replace(SEASON_THEN_YEAR, '$2-$1')
    .replace(LAST_MOMENT, (_, word) => `-${MOMENTS.indexOf(word.toLowerCase())}`)
    .replace(SHORT_STAGE, (_, letter) => `-${STAGES[letter.toLowerCase()]}`);
}

/**
 * Rewrites dates like 15-01-2023 with the year first. All the names together show whether the day or the
 * month comes first. If they do not, the day is assumed, and `isGuess` is set if that could affect their
 * order.
 */
export function withYearFirst(names: readonly string[]): { names: string[]; isGuess: boolean } {
  const dates = names.map((name) => YEAR_LAST.exec(name)).filter((date) => date !== null);
  const [dayFirst, monthFirst] = [1, 3].map((group) => dates.some((date) => +date[group] > 12));
  const varies = (group: number): boolean => dates.some((date) => date[group] !== dates[0][group]);
  return {
    names: names.map((name) => name.replace(YEAR_LAST, monthFirst ? '$4-$1-$3' : '$4-$3-$1')),
    isGuess: dayFirst === monthFirst && varies(1) && varies(3),
  };
}
