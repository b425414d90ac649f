import type { RunStats } from '../analysis/audit';
import { isError, type Diagnostic } from '../netlist/core/diagnostic';
import type { EngineName, RunEvent } from '../solver/run';
import {
  BUCKETS,
  bucketsUpTo,
  emptyCurve,
  extended,
  sameSpan,
  type Curve,
  type Span,
} from './curve';
import type { Progress, RunOutline, Sample, TraceRequest, TraceAnswer } from './protocol';

/** What the page knows of one run. */
export interface Run extends RunOutline {
  /** The simulated time that it has reached. */
  readonly time: number;
  readonly status: 'running' | 'stopped' | 'done' | 'failed';
  readonly events: readonly RunEvent[];
  readonly measurements?: ReadonlyMap<string, number | null>;
  readonly stats?: RunStats;
  /** Why it failed, what its audit found, or which measurements it could not take. */
  readonly diagnostics: readonly Diagnostic[];
  /** Each probe over the whole run. */
  readonly overview: ReadonlyMap<string, Curve>;
  /** Each probe over the view. After a zoom it stays that of the old view until new slices arrive. */
  readonly detail: ReadonlyMap<string, Curve>;
  /** Why a probe has no curve. */
  readonly refused: ReadonlyMap<string, string>;
}

export interface Results {
  /** These belong to the circuit as it is drawn now, unless `stale` is set. */
  readonly run?: Run;
  /** The circuit was edited, and the worker has not yet said whether that changes the run. */
  readonly stale: boolean;
  readonly ghost?: Run;
  readonly pinned?: Run;
  readonly diagnostics: readonly Diagnostic[];
  /** The engine that was chosen by hand for this project, until it is closed. */
  readonly engine?: EngineName;
  readonly probes: readonly string[];
  /** The stretch of time that the scope shows. If it is absent, that is the whole run. */
  readonly view?: Span;
  /** The cursor's time. If it is absent, the cursor follows the run to the end of the view. */
  readonly cursor?: number;
  /** The signals that the drawing shows. */
  readonly watched: readonly string[];
  /** The values of `run` at the cursor. */
  readonly sample?: Sample;
}

export const newRun = (outline: RunOutline): Run => ({
  ...outline,
  time: 0,
  status: 'running',
  events: [],
  diagnostics: [],
  overview: new Map(),
  detail: new Map(),
  refused: new Map(),
});

export function advanced(
  run: Run,
  { time, done, events, curves, measurements, stats, diagnostics }: Progress,
): Run {
  return {
    ...run,
    time,
    status: diagnostics.some(isError) ? 'failed' : done ? 'done' : run.status,
    events: events.length === run.events.length ? run.events : events,
    overview: new Map([...run.overview, ...curves]),
    measurements,
    stats,
    diagnostics: diagnostics.length > 0 ? diagnostics : run.diagnostics,
  };
}

/** In a longer view, single pulses are narrower than a few pixels. */
export const showsPulses = ({ from, to }: Span): boolean => to - from <= 2e-3;

export interface Gap extends TraceRequest {
  readonly layer: 'overview' | 'detail';
}

/** Finds the next slices to ask the worker for. Those in view come before those of the overview. */
export function nextGap(run: Run, probes: readonly string[], view?: Span): Gap | undefined {
  for (const layer of ['detail', 'overview'] as const) {
    const span = layer === 'detail' ? view : { from: 0, to: run.stop };
    if (!span) continue;
    const pulses =
      layer === 'detail' && showsPulses(span) ? run.pulsed.map(({ signal }) => signal) : [];
    const signals = [...new Set([...probes, ...pulses])].filter(
      (signal) => !run.refused.has(signal),
    );
    const grid = { ...span, buckets: BUCKETS };
    const filled = signals.map((signal) => {
      const curve = run[layer].get(signal);
      return curve && sameSpan(curve, grid) ? curve.filled : 0;
    });
    const first = Math.min(...filled);
    // Probes that lag catch up with the next, and from there they share one replay.
    const end = Math.min(bucketsUpTo(grid, run.time), ...filled.filter((count) => count > first));
    // Every replay starts from a checkpoint, so chasing the head of a run slice by slice would slow it.
    const worthwhile = run.status === 'running' && end < BUCKETS ? BUCKETS / 20 : 1;
    if (end - first < worthwhile) continue;
    return { layer, grid, first, end, signals: signals.filter((_, i) => filled[i] === first) };
  }
  return undefined;
}

export function filledIn(run: Run, gap: Gap, answers: readonly TraceAnswer[]): Run {
  const [curves, refused] = [new Map(run[gap.layer]), new Map(run.refused)];
  gap.signals.forEach((signal, i) => {
    const answer = answers[i];
    const begun = gap.first > 0 ? curves.get(signal) : undefined;
    if (answer.ok) curves.set(signal, extended(begun ?? emptyCurve(gap.grid), answer.trace));
    else refused.set(signal, answer.error);
  });
  return { ...run, [gap.layer]: curves, refused };
}

/** The time that the drawing shows. */
export const cursorTime = ({ cursor, view, run }: Results): number =>
  Math.min(cursor ?? view?.to ?? Infinity, run?.time ?? 0);

const INSTANT_VIEW = 1e-3;
const LONGEST_WINDOW = 500e-6;

/** Values are means over some switching cycles, until the view is short enough to show single ones. */
export function meanWindow({ view, run }: Results): number {
  const length = view ? view.to - view.from : (run?.stop ?? 0);
  return length <= INSTANT_VIEW ? 0 : Math.min(length / 50, LONGEST_WINDOW);
}
