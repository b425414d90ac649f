import type { Simulation } from '../../solver';
import { unwrap } from '../../units/result';
import { outputsOf } from '../outputs';
import type { Job, Prepared } from '../prepare';
import { protectionTimers, rhythmOf, runUntilSettled, SETTLED, stillFrom } from '../settled';

export interface Timing {
  /** When each fault comes. */
  readonly at: number;
  /** How long the slowest protection takes, with a margin. */
  readonly watch: number;
  /** A run is judged in windows of this length. */
  readonly window: number;
  /** False if the circuit still moved when its run gave up. */
  readonly settled: boolean;
}

const FEWEST_WINDOWS = 6;

/** Sums of windows gather rounding errors, which would show in a fault's text. */
export const tidy = (seconds: number): number => Number(seconds.toPrecision(6));

/**
 * Runs the project until it has settled, and chooses when faults come: once its outputs stand still,
 * and if that allows, so early that the slowest protection acts before the end. Throws a SolverError.
 */
export function settle(
  { compiled, job }: Prepared & { job: Job },
  given: Partial<Pick<Timing, 'at' | 'watch'>>,
): { simulation: Simulation; timing: Timing } {
  const { stop } = job.options;
  const { window } = rhythmOf(job.circuit, stop);
  const slowest = Math.max(0, ...protectionTimers(job.circuit).map(({ seconds }) => seconds));
  const wanted = Math.max(Math.ceil((1.5 * slowest) / window - 1e-6) + 2, FEWEST_WINDOWS);
  const watch = given.watch ?? tidy(wanted * window);
  const outputs = outputsOf(compiled).map(({ signal }) => unwrap(compiled.signal(signal)));
  const run = runUntilSettled(
    { compiled, job: { ...job, options: { ...job.options, measurements: [] } } },
    { watched: outputs, recordFrom: stop - (wanted + 1) * window },
  );

  const stillSince = outputs.map((signal) => {
    const windows = run.windowsOf(signal);
    return run.to - (windows.length - stillFrom(windows, SETTLED)) * window;
  });
  const quietFrom = Math.max(
    stop - (wanted + 1) * window,
    run.lastChange,
    ...stillSince,
    ...run.events.map(({ time }) => time),
  );
  const quietWindows = Math.floor((run.to - quietFrom) / window + 1e-6);
  const at = given.at ?? tidy(run.to - Math.max(quietWindows - 1, 0) * window);
  return { simulation: run.simulation, timing: { at, watch, window, settled: run.hasSettled } };
}
