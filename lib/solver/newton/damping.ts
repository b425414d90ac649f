/**
 * Shortens the steps of a Newton iteration that swings to and fro, as it does across a steep
 * amplifier that saturates. Each reversal halves the reach, which in one dimension is bisection.
 */
export class Damping {
  private readonly last: Float64Array;
  private lastLength = 0;
  private reach = Infinity;
  private straightRun = 0;

  /**
   * It looks at the first `count` unknowns, which lie `stride` apart in an update from `offset` on.
   */
  constructor(
    count: number,
    private readonly stride: number,
    private readonly offset: number,
  ) {
    this.last = new Float64Array(count);
  }

  reset(): void {
    this.last.fill(0);
    this.reach = Infinity;
  }

  /** Returns the share of an update that should be taken. */
  shareOf(update: Float64Array): number {
    const { last, stride, offset } = this;
    let along = 0;
    let squares = 0;
    for (let k = 0; k < last.length; k++) {
      const change = update[stride * k + offset];
      along += change * last[k];
      squares += change * change;
      last[k] = change;
    }
    this.straightRun = along < 0 ? 0 : this.straightRun + 1;
    if (along < 0) this.reach = this.lastLength / 2;
    else if (this.straightRun > 2) this.reach *= 2;
    const length = Math.sqrt(squares);
    this.lastLength = Math.min(length, this.reach);
    return length > this.reach ? this.reach / length : 1;
  }
}
