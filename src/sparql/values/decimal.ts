/** Exact decimal numbers of any size. */

/** XPath leaves the precision of a quotient open, and asks for at least 18 digits. */
const QUOTIENT_DIGITS = 18;
const MIN_SIGNIFICANT_DIGITS = 9;

const SMALL_POWERS = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));

function power(exponent: number): bigint {
  return SMALL_POWERS[exponent] ?? 10n ** BigInt(exponent);
}

export class Decimal {
  /** The number is `units` / 10^`scale`. */
  constructor(
    readonly units: bigint,
    readonly scale = 0,
  ) {}

  /** `text` must be a valid decimal number, and may have an exponent. */
  static parse(text: string): Decimal {
    const mark = Math.max(text.indexOf('e'), text.indexOf('E'));
    const digits = mark < 0 ? text : text.slice(0, mark);
    const point = digits.indexOf('.');
    const places = point < 0 ? 0 : digits.length - point - 1;
    // A double holds 15 digits exactly, and is read many times faster.
    const units =
      digits.length <= 15
        ? BigInt(Math.round(Number(digits) * 10 ** places))
        : BigInt(digits.replace('.', ''));
    const scale = places - (mark < 0 ? 0 : Number(text.slice(mark + 1)));
    return scale < 0 ? new Decimal(units * power(-scale)) : new Decimal(units, scale);
  }

  plus(other: Decimal): Decimal {
    const scale = Math.max(this.scale, other.scale);
    return new Decimal(this.unitsAt(scale) + other.unitsAt(scale), scale);
  }

  negated(): Decimal {
    return new Decimal(-this.units, this.scale);
  }

  times(other: Decimal): Decimal {
    return new Decimal(this.units * other.units, this.scale + other.scale);
  }

  /**
   * Cut off after 18 decimal places, or more where that would leave few digits. Undefined for a divisor of
   * 0.
   */
  dividedBy(other: Decimal): Decimal | undefined {
    if (other.units === 0n) return undefined;
    const magnitude = ({ units, scale }: Decimal): number =>
      String(units < 0n ? -units : units).length - scale;
    const scale = Math.max(
      QUOTIENT_DIGITS,
      this.scale,
      MIN_SIGNIFICANT_DIGITS + magnitude(other) - magnitude(this),
    );
    return new Decimal(this.unitsAt(scale + other.scale) / other.units, scale);
  }

  compare(other: Decimal): number {
    const { units } = this.plus(other.negated());
    return units < 0n ? -1 : units > 0n ? 1 : 0;
  }

  truncated(): Decimal {
    return new Decimal(this.units / power(this.scale));
  }

  floor(): Decimal {
    const whole = this.truncated();
    return whole.compare(this) > 0 ? new Decimal(whole.units - 1n) : whole;
  }

  /** Without zeros at the end, and without a point if it is whole. */
  toString(): string {
    const { units, scale } = this;
    if (scale === 0) return String(units);
    const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
    let end = digits.length;
    while (end > digits.length - scale && digits[end - 1] === '0') end--;
    const fraction = digits.slice(-scale, end);
    return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}${fraction && `.${fraction}`}`;
  }

  private unitsAt(scale: number): bigint {
    return scale === this.scale ? this.units : this.units * power(scale - this.scale);
  }
}
