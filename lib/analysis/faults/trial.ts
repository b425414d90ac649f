import { Simulation, voltage, type RunEvent, type Signal, type Trace } from '../../solver';
import { isProtection } from '../events';
import type { Output } from '../outputs';
import type { Job, Prepared } from '../prepare';
import { isPeak, limitsOf, overstressOf, stressMeasurements, type Overstress } from '../stress';
import { isCounting, tidy, timerStates } from './timing';

export interface Plan {
  /** When the fault comes. */
  readonly from: number;
  readonly window: number;
  /** The run may end before this, if the circuit has come to rest. */
  readonly until: number;
  /** The run ends no sooner than this, and no later than `latest`. */
  readonly earliest: number;
  readonly latest: number;
  readonly outputs: readonly Output[];
  /** The run without the fault. */
  readonly settled?: Simulation;
}

export interface Level {
  readonly min: number;
  readonly mean: number;
  readonly max: number;
}

/** What happened in one run. */
export interface Trial {
  readonly stop: number;
  readonly events: readonly RunEvent[];
  readonly overstress: readonly (Overstress & { readonly unit: string })[];
  /** For each output: over the last window, and its extremes since the fault. */
  readonly outputs: readonly {
    readonly last: Level;
    readonly least: number;
    readonly most: number;
  }[];
}

/** Smaller capacitors follow the switching, and hold nothing for a whole window. */
const SLOW_FARADS = 5e-9;
/** What a mean may move in two windows, in a circuit at rest. */
const DRIFT = { share: 0.002, volts: 2e-3 };

/** Two windows back, as a broken bridge leaves a ripple of twice the period. */
const isAtRest = ({ mean }: Trace, bucket: number): boolean =>
  Math.abs(mean[bucket] - mean[bucket - 2]) <= DRIFT.share * Math.abs(mean[bucket]) + DRIFT.volts;

/**
 * Follows a circuit from a fault until its outcome is certain: it is at rest with no protection's
 * timer counting, or a protection has acted and the slowest has had its time. Throws a SolverError.
 */
export function runTrial({ compiled, job }: Prepared & { job: Job }, plan: Plan): Trial {
  const { from, window, outputs, settled } = plan;
  const windowsTo = (time: number): number => Math.ceil((time - from) / window - 1e-3);
  const buckets = Math.max(windowsTo(plan.latest), 1);
  const limits = limitsOf(compiled);
  const meters = stressMeasurements(limits, { transient: { from }, settled: { from } });
  const means = meters.filter((_, k) => !isPeak(limits[k]));
  const stores = job.circuit.elements.flatMap((element) =>
    element.kind === 'capacitor' && element.farads >= SLOW_FARADS
      ? voltage(element.plus, element.minus)
      : [],
  );
  const simulation = new Simulation(
    job.circuit,
    {
      ...job.options,
      stop: from + buckets * window,
      measurements: meters.filter((_, k) => isPeak(limits[k])),
      probes: [...outputs.map(({ signal }) => compiled.signal(signal) as Signal), ...stores],
      probesFrom: from,
      buckets,
    },
    settled && { from: settled, at: from },
  );

  // Means are dear, so they are taken in a replay of the window in which the run may end.
  const closely = [...means.map(({ signal }) => signal), ...timerStates(job.circuit)];
  let [count, waiting] = [0, false];
  let closing: readonly Trace[] | undefined;
  while (!closing) {
    const end = from + ++count * window;
    simulation.advance(end);
    const since = simulation.events.filter(({ time }) => time >= from);
    const isLate = count >= windowsTo(plan.until);
    const isOver = count >= buckets || (isLate && since.some(isProtection));
    const seemsOver =
      count >= Math.max(windowsTo(plan.earliest), 3) &&
      (isLate || !waiting) &&
      since.every(({ time }) => time < end - 2 * window) &&
      simulation.envelope().traces.every((trace) => isAtRest(trace, count - 1));
    if (!isOver && !seemsOver) continue;
    const { traces } = simulation.replay(end - window, end, closely, 1, 'exact');
    waiting = traces.slice(means.length).some(isCounting);
    if (isOver || !waiting) closing = traces;
  }

  const stop = tidy(from + count * window);
  const readings = simulation.peaksSoFar();
  for (const [k, { name, kind }] of means.entries())
    readings[name] = closing[k][kind === 'rms' ? 'rms' : 'mean'][0];
  const { traces } = simulation.envelope();
  return {
    stop,
    events: simulation.events.filter(({ time }) => time <= stop),
    overstress: limits.flatMap((limit) =>
      overstressOf([limit], readings).map((found) => ({ ...found, unit: limit.unit })),
    ),
    outputs: traces.slice(0, outputs.length).map(({ min, mean, max }) => ({
      last: { min: min[count - 1], mean: mean[count - 1], max: max[count - 1] },
      least: min.subarray(0, count).reduce((a, b) => Math.min(a, b)),
      most: max.subarray(0, count).reduce((a, b) => Math.max(a, b)),
    })),
  };
}
