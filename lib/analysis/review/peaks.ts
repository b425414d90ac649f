import type { Limit } from '../../parts/kit/definition';
import type { Simulation } from '../../solver';
import type { SettledRun } from '../settled';
import { isPast, valueOf } from '../stress';
import { joined, summaryOver } from '../summaries';

/** A limit's quantity over the whole run, and once it has settled. */
export interface Stress {
  readonly worst: number;
  readonly settled: number;
}

/** The recorded peaks, which can read 2 % high at a sharp edge. */
export function roughPeak(run: SettledRun, limit: Limit): Stress {
  const windows = run.windowsOf(limit.signal);
  return {
    worst: valueOf(limit, joined(windows)),
    settled: valueOf(limit, joined(windows.slice(-2))),
  };
}

/** Replays a span of a run exactly, once for all of the limits. */
function exactReader(limits: readonly Limit[], simulation: () => Simulation) {
  const signals = limits.map(({ signal }) => signal);
  const replayed = new Map<number, number[]>();
  return (limit: Limit, from: number, to: number): number => {
    const values =
      replayed.get(from) ??
      simulation()
        .replay(from, to, signals, 1, 'exact')
        .traces.map((trace, k) => valueOf(limits[k], summaryOver(trace, 0, 1)));
    replayed.set(from, values);
    return values[limits.indexOf(limit)];
  };
}

/** The peaks of a run. Each that would give a finding is measured again, exactly. */
export function peaksOf(
  run: SettledRun,
  limits: readonly Limit[],
  allowedOf: (limit: Limit) => number,
): (limit: Limit) => Stress {
  const overRating = limits.filter((each) => isPast(each, roughPeak(run, each).worst, each.limit));
  const overDerating = limits.filter((each) =>
    isPast(each, roughPeak(run, each).settled, allowedOf(each)),
  );
  const inRun = exactReader(overRating, () => run.simulation);
  const atEnd = exactReader(overDerating, run.stepped);

  function worstOf(limit: Limit): number {
    const sign = limit.reading === 'min' ? -1 : 1;
    const windows = run
      .windowsOf(limit.signal)
      .map((summary, k, all) => ({
        value: valueOf(limit, summary),
        to: run.to - (all.length - 1 - k) * run.window,
      }))
      .sort((a, b) => sign * (b.value - a.value));
    for (const { value, to } of windows) {
      if (!isPast(limit, value, limit.limit)) return value;
      const exact = inRun(limit, Math.max(to - run.window, 0), to);
      if (isPast(limit, exact, limit.limit)) return exact;
    }
    return limit.limit;
  }

  return (limit) => {
    const { worst, settled } = roughPeak(run, limit);
    return {
      worst: overRating.includes(limit) ? worstOf(limit) : worst,
      settled: overDerating.includes(limit) ? atEnd(limit, run.from, run.to) : settled,
    };
  };
}
