import { choose, Simulation, type Circuit, type Signal, type Trace } from '../../solver';
import { Graph, type ConditionOf } from '../../solver/graph';
import { outputsOf, windowOf } from '../outputs';
import type { Job, Prepared } from '../prepare';

export interface Timing {
  /** When each fault comes. */
  readonly at: number;
  /** How long the slowest protection takes, with a margin. */
  readonly watch: number;
  /** A run is judged in windows of this length. */
  readonly window: number;
  /** False if the outputs still move at the project's end time. */
  readonly settled: boolean;
}

/** A longer timer is the pause before a restart, and a shorter one is over within a window. */
const PROTECTION_SECONDS = { least: 1e-3, most: 0.5 };
const SETTLED_WITHIN = 0.005;
const FEWEST_WINDOWS = 6;

/** Sums of windows gather rounding errors, which would show in a fault's text. */
export const tidy = (seconds: number): number => Number(seconds.toPrecision(6));

const timersOf = (circuit: Circuit): ConditionOf<'timer'>[] =>
  new Graph(circuit).conditions.filter(
    (node): node is ConditionOf<'timer'> =>
      node.is === 'timer' &&
      node.seconds >= PROTECTION_SECONDS.least &&
      node.seconds <= PROTECTION_SECONDS.most,
  );

/** For each timer that may be a protection's: 0 if it is reset or over, 1 if it waits, 2 if it runs. */
export const timerStates = (circuit: Circuit): Signal[] =>
  timersOf(circuit).map((timer) =>
    choose(timer.reset, 0, choose(timer, 0, choose(timer.run, 2, 1))),
  );

/** Reads the last window of a trace of `timerStates`. */
export const isCounting = ({ min, max }: Trace): boolean =>
  min[min.length - 1] > 0.5 && max[max.length - 1] > 1.5;

/**
 * Runs the project to its end time, and chooses when faults come: once it has settled, and if that
 * allows, so early that the slowest protection acts before the end. Throws a SolverError.
 */
export function settle(
  { compiled, job }: Prepared & { job: Job },
  given: Partial<Pick<Timing, 'at' | 'watch'>>,
): { simulation: Simulation; timing: Timing } {
  const { stop } = job.options;
  const window = windowOf(job.circuit, stop);
  const slowest = Math.max(0, ...timersOf(job.circuit).map(({ seconds }) => seconds));
  const wanted = Math.max(Math.ceil((1.5 * slowest) / window - 1e-6) + 2, FEWEST_WINDOWS);
  const watch = given.watch ?? tidy(wanted * window);
  const buckets = Math.min(wanted + 1, Math.floor(stop / window));
  const from = Math.max(stop - buckets * window, 0);
  const simulation = new Simulation(job.circuit, {
    ...job.options,
    measurements: [],
    probes: outputsOf(compiled).map(({ signal }) => compiled.signal(signal) as Signal),
    probesFrom: from,
    buckets,
  });
  simulation.advance(stop);

  const { traces } = simulation.envelope();
  const isOff = (bucket: number): boolean =>
    traces.some(({ mean, rms }) => {
      const last = buckets - 1;
      return Math.abs(mean[bucket] - mean[last]) > SETTLED_WITHIN * rms[last] + 1e-6;
    });
  const changes = [
    ...simulation.events.map(({ time }) => time),
    ...compiled.settings.map(({ at = 0 }) => at),
    ...compiled.faults.map(({ from = 0, to = from }) => to),
  ];
  const quietFrom = Math.max(0, ...changes.filter((time) => time < stop));
  let first = buckets - 1;
  while (first > 0 && !isOff(first - 1) && from + (first - 1) * window >= quietFrom) first--;
  const at = given.at ?? tidy(from + (first + 1) * window);
  return { simulation, timing: { at, watch, window, settled: first < buckets - 1 } };
}
