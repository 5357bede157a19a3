import fc from 'fast-check';

/** The same seed gives the same choices. */
export class Dice {
  private readonly numbers: number[];
  private used = 0;

  constructor(seed: number) {
    this.numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 100_000 });
  }

  below(limit: number): number {
    return this.numbers[this.used++ % this.numbers.length]! % limit;
  }

  /** Undefined where there is nothing to pick from. */
  pick<T>(values: readonly T[]): T {
    return values[this.below(Math.max(values.length, 1))]!;
  }

  some<T>(values: readonly T[]): T[] {
    return values.filter(() => this.below(2) === 0);
  }
}
