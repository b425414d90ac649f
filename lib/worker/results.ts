import type { RunStats } from '../analysis/audit';
import { isError, type Diagnostic } from '../netlist/diagnostic';
import type { EngineName, RunEvent, Trace } from '../solver/run';
import {
  BUCKETS,
  bucketsUpTo,
  emptyCurve,
  extended,
  sameSpan,
  type Curve,
  type Span,
} from './curve';
import type { Progress, RunOutline, Sample, TraceRequest } from './protocol';

/** What the page knows of one run. */
export interface Run extends RunOutline {
  /** How far it has come. */
  readonly time: number;
  readonly status: 'running' | 'stopped' | 'done' | 'failed';
  readonly events: readonly RunEvent[];
  readonly measurements?: ReadonlyMap<string, number | null>;
  readonly stats?: RunStats;
  /** Why it failed, what its audit found, or which measurements it could not take. */
  readonly diagnostics: readonly Diagnostic[];
  /** Each probe over the whole run. */
  readonly overview: ReadonlyMap<string, Curve>;
  /** Each probe over the view, or over the one before until the first of the new has come. */
  readonly detail: ReadonlyMap<string, Curve>;
  /** Why a probe has no curve. */
  readonly refused: ReadonlyMap<string, string>;
}

export interface Results {
  /** Of the circuit as it is drawn now, unless `stale`. */
  readonly run?: Run;
  /** The circuit was edited, and the worker has not yet said whether that changes the run. */
  readonly stale: boolean;
  readonly ghost?: Run;
  readonly pinned?: Run;
  readonly diagnostics: readonly Diagnostic[];
  /** The engine that was chosen by hand for this project, until it is closed. */
  readonly engine?: EngineName;
  readonly probes: readonly string[];
  /** Absent: the whole run. */
  readonly view?: Span;
  /** Absent: it follows the end of the run, as far as the view goes. */
  readonly cursor?: number;
  /** The signals that the drawing shows. */
  readonly watched: readonly string[];
  /** Of `run`, at the cursor. */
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

/** The next slices that the screen lacks and that the run can give: the view's before the whole run's. */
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

export function filledIn(run: Run, gap: Gap, pieces: readonly (Trace | string)[]): Run {
  const [curves, refused] = [new Map(run[gap.layer]), new Map(run.refused)];
  gap.signals.forEach((signal, i) => {
    const piece = pieces[i];
    const begun = gap.first > 0 ? curves.get(signal) : undefined;
    if (typeof piece === 'string') refused.set(signal, piece);
    else curves.set(signal, extended(begun ?? emptyCurve(gap.grid), piece));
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
