import { Simulation, voltage } from '../../solver';
import type { Envelope, RunEvent, Signal, Trace } from '../../solver';
import { isProtection } from '../events';
import type { Output } from '../outputs';
import type { Job, Prepared } from '../prepare';
import { isAtRest, isCounting, timerStates, type Drift } from '../settled';
import { isPeak, KICK_SPAN, limitsOf, overstressOf, type Overstress } from '../stress';
import { SignalList, slicesOf, summaryOver, type Summary } from '../summaries';
import { tidy } from './timing';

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

/** What happened in one run. */
export interface Trial {
  readonly stop: number;
  readonly events: readonly RunEvent[];
  readonly overstress: readonly Overstress[];
  /** For each output: over the last two windows, and its extremes since the fault. */
  readonly outputs: readonly {
    readonly last: Summary;
    readonly least: number;
    readonly most: number;
  }[];
}

/** Smaller capacitors follow the switching, and hold nothing for a whole window. */
const SLOW_FARADS = 5e-9;
/** Closer than a settled run needs, since a fault may start a slow drift that ends in a trip. */
const DRIFT: Drift = { share: 0.002, floor: 2e-3 };

/**
 * Follows a circuit from a fault until its outcome is certain: it is at rest with no protection's
 * timer counting, or a protection has acted and the slowest has had its time. Throws a SolverError.
 */
export function runTrial({ compiled, job }: Prepared & { job: Job }, plan: Plan): Trial {
  const { from, window, outputs, settled } = plan;
  const windowsTo = (time: number): number => Math.ceil((time - from) / window - 1e-3);
  const buckets = Math.max(windowsTo(plan.latest), 1);
  const limits = limitsOf(compiled);
  const means = limits.filter((limit) => !isPeak(limit));
  const stores = job.circuit.elements.flatMap((element) =>
    element.kind === 'capacitor' && element.farads >= SLOW_FARADS
      ? voltage(element.plus, element.minus)
      : [],
  );
  const slow = [...outputs.map(({ signal }) => compiled.signal(signal) as Signal), ...stores];
  const list = new SignalList([...slow, ...limits.filter(isPeak).map(({ signal }) => signal)]);
  const simulation = new Simulation(
    job.circuit,
    {
      ...job.options,
      stop: from + buckets * window,
      measurements: [],
      probes: list.signals,
      probesFrom: from,
      kickSpan: KICK_SPAN,
      buckets,
    },
    settled && { from: settled, at: from },
  );

  const traceOf = (signal: Signal, { traces }: Envelope): Trace => traces[list.placeOf(signal)];

  // Averaging every signal is slow, so means are taken in a replay where the run may end. That spans two windows,
  // since a fault may conduct in only one half of the mains period.
  const closely = [...means.map(({ signal }) => signal), ...timerStates(job.circuit)];
  let [count, waiting] = [0, false];
  let closing: Envelope | undefined;
  while (!closing) {
    const end = from + ++count * window;
    simulation.advance(end);
    const since = simulation.events.filter(({ time }) => time >= from);
    const isLate = count >= windowsTo(plan.until);
    const isOver = count >= buckets || (isLate && since.some(isProtection));
    const sofar = simulation.envelope();
    const seemsOver =
      count >= Math.max(windowsTo(plan.earliest), 3) &&
      (isLate || !waiting) &&
      since.every(({ time }) => time < end - 2 * window) &&
      slow.every((signal) => isAtRest(slicesOf(traceOf(signal, sofar), 0, count), DRIFT));
    if (!isOver && !seemsOver) continue;
    const windows = Math.min(count, 2);
    const replayed = simulation.replay(end - windows * window, end, closely, windows, 'picture');
    waiting = replayed.traces.slice(means.length).some(isCounting);
    if (isOver || !waiting) closing = replayed;
  }

  const stop = tidy(from + count * window);
  const envelope = simulation.envelope();
  const { traces: last, buckets: lastWindows } = closing;
  return {
    stop,
    events: simulation.events.filter(({ time }) => time <= stop),
    overstress: overstressOf(limits, (limit) =>
      isPeak(limit)
        ? summaryOver(traceOf(limit.signal, envelope), 0, count)
        : summaryOver(last[means.indexOf(limit)], 0, lastWindows),
    ),
    outputs: slow.slice(0, outputs.length).map((signal) => {
      const trace = traceOf(signal, envelope);
      const { min: least, max: most } = summaryOver(trace, 0, count);
      return { last: summaryOver(trace, count - lastWindows, count), least, most };
    }),
  };
}
