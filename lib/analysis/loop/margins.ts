export interface LoopPoint {
  readonly hz: number;
  readonly db: number;
  readonly deg: number;
  /** False if the response did not repeat from period to period, so that the point is unsure. */
  readonly settled: boolean;
}

/** Each is null if the points do not reach it. */
export interface Margins {
  readonly crossoverHz: number | null;
  readonly phaseMarginDeg: number | null;
  readonly gainMarginDb: number | null;
}

/** Sorts points, and lets the phase run on without jumps from a start between −270° and 90°. */
export function unwrapped(points: readonly LoopPoint[]): LoopPoint[] {
  let reference = -90;
  return points
    .toSorted((a, b) => a.hz - b.hz)
    .map((point) => {
      const deg = point.deg - 360 * Math.round((point.deg - reference) / 360);
      if (point.settled) reference = deg;
      return { ...point, deg };
    });
}

/** The places where a quantity passes zero, by straight lines on the Bode plot. */
function crossings(points: readonly LoopPoint[], of: (point: LoopPoint) => number): LoopPoint[] {
  return points.slice(1).flatMap((after, k) => {
    const before = points[k];
    if (of(before) > 0 === of(after) > 0) return [];
    const share = of(before) / (of(before) - of(after));
    const between = (key: 'db' | 'deg'): number => before[key] + share * (after[key] - before[key]);
    const hz = before.hz * (after.hz / before.hz) ** share;
    return [{ hz, db: between('db'), deg: between('deg'), settled: true }];
  });
}

/** From the settled points. Of several crossings, the one with the least margin counts. */
export function marginsOf(points: readonly LoopPoint[]): Margins {
  const sure = unwrapped(points).filter(({ settled }) => settled);
  const crossover = crossings(sure, ({ db }) => db)
    .toSorted((a, b) => a.deg - b.deg)
    .at(0);
  const reversal = crossings(sure, ({ deg }) => deg + 180)
    .toSorted((a, b) => Math.abs(a.db) - Math.abs(b.db))
    .at(0);
  return {
    crossoverHz: crossover?.hz ?? null,
    phaseMarginDeg: crossover ? crossover.deg + 180 : null,
    gainMarginDb: reversal ? -reversal.db : null,
  };
}
