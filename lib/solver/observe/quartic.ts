/**
 * Holds the quartic through five equally spaced values, over 0 ≤ x ≤ 1. It is reused, so that it
 * allocates nothing.
 */
export class Quartic {
  /** `summarise` and `sample` leave their results here. */
  least = 0;
  greatest = 0;
  mean = 0;
  meanSquare = 0;
  private readonly c = new Float64Array(5);

  fit(values: Float64Array, at: number): this {
    const { c } = this;
    const first = values[at];
    const a = values[at + 1] - first;
    const b = values[at + 2] - first;
    const d = values[at + 3] - first;
    const e = values[at + 4] - first;
    c[0] = first;
    c[1] = 16 * a - 12 * b + (16 / 3) * d - e;
    c[2] = (-208 / 3) * a + 76 * b - (112 / 3) * d + (22 / 3) * e;
    c[3] = 96 * a - 128 * b + (224 / 3) * d - 16 * e;
    c[4] = (-128 / 3) * a + 64 * b - (128 / 3) * d + (32 / 3) * e;
    return this;
  }

  at(x: number): number {
    const { c } = this;
    return c[0] + x * (c[1] + x * (c[2] + x * (c[3] + x * c[4])));
  }

  /**
   * Summarises a whole piece from its five values alone, by Boole's rule. That is quicker than
   * `fit` and `summarise`.
   */
  sample(values: Float64Array, at: number): void {
    const a = values[at];
    const b = values[at + 1];
    const c = values[at + 2];
    const d = values[at + 3];
    const e = values[at + 4];
    this.least = Math.min(a, b, c, d, e);
    this.greatest = Math.max(a, b, c, d, e);
    this.mean = (7 * (a + e) + 32 * (b + d) + 12 * c) / 90;
    this.meanSquare = (7 * (a * a + e * e) + 32 * (b * b + d * d) + 12 * c * c) / 90;
  }

  /** Does what `sample` does, but with the quartic's own mean square. */
  sampleExactly(values: Float64Array, at: number): void {
    this.sample(values, at);
    const { mean } = this;
    const a = values[at] - mean;
    const b = values[at + 1] - mean;
    const c = values[at + 2] - mean;
    const d = values[at + 3] - mean;
    const e = values[at + 4] - mean;
    // These are the integrals of the products of the five Lagrange polynomials.
    const squares = 292 * (a * a + e * e) + 1792 * (b * b + d * d) + 1872 * c * c;
    const neighbours = 296 * (a * b + d * e) - 384 * c * (b + d);
    const others = 56 * (a * d + b * e) - 174 * c * (a + e) + 256 * b * d - 29 * a * e;
    this.meanSquare = mean * mean + (squares + 2 * (neighbours + others)) / 5670;
  }

  /** Finds the extremes and the means between two places. */
  summarise(from: number, to: number): this {
    let mean = 0;
    let meanSquare = 0;
    for (let i = 0; i < 5; i++) {
      const inner = this.at(from + (to - from) * GAUSS_PLACES[i]);
      mean += GAUSS_WEIGHTS[i] * inner;
      meanSquare += GAUSS_WEIGHTS[i] * inner * inner;
    }
    this.mean = mean;
    this.meanSquare = meanSquare;
    return this.findExtremes(from, to);
  }

  findExtremes(from: number, to: number): this {
    const quarter = (to - from) / 4;
    let least = Infinity;
    let greatest = -Infinity;
    let slopeBefore = 0;
    for (let i = 0; i < 5; i++) {
      const x = from + i * quarter;
      const value = this.at(x);
      const slope = this.slopeAt(x);
      const turn = slope * slopeBefore < 0 ? this.at(this.turningPoint(x - quarter, x)) : value;
      least = Math.min(least, value, turn);
      greatest = Math.max(greatest, value, turn);
      slopeBefore = slope;
    }
    this.least = least;
    this.greatest = greatest;
    return this;
  }

  /** Returns where it meets a level, between two places that lie on either side of that level. */
  crossing(level: number, from: number, to: number): number {
    const rising = this.at(to) > this.at(from);
    let [low, high] = [from, to];
    for (let round = 0; round < 48; round++) {
      const middle = (low + high) / 2;
      if (this.at(middle) < level === rising) low = middle;
      else high = middle;
    }
    return high;
  }

  private slopeAt(x: number): number {
    const { c } = this;
    return c[1] + x * (2 * c[2] + x * (3 * c[3] + x * 4 * c[4]));
  }

  private turningPoint(from: number, to: number): number {
    let low = from;
    let high = to;
    const rising = this.slopeAt(from) > 0;
    for (let round = 0; round < 8; round++) {
      const middle = (low + high) / 2;
      if (this.slopeAt(middle) > 0 === rising) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  }
}

// These are the nodes of five-point Gauss–Legendre quadrature, which is exact for the square of a
// quartic.
const GAUSS_PLACES = [
  0.046910077030668, 0.230765344947158, 0.5, 0.769234655052842, 0.953089922969332,
];
const GAUSS_WEIGHTS = [
  0.118463442528095, 0.239314335249683, 0.284444444444444, 0.239314335249683, 0.118463442528095,
];
