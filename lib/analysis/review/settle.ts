import { definitionFor, type Compiled } from '../../netlist';
import {
  Simulation,
  voltage,
  type Circuit,
  type Mode,
  type RunEvent,
  type Signal,
} from '../../solver';
import type { Trace } from '../../solver/run';
import { KICK_SPAN } from '../stress';
import { SignalList, summaryOver, type Summary } from '../summaries';

export interface SettledRun {
  /** It steps every cycle of the last window, whatever the mode before it. */
  readonly simulation: Simulation;
  /** The last whole periods of the run. */
  readonly from: number;
  readonly to: number;
  readonly hasSettled: boolean;
  readonly events: readonly RunEvent[];
  /** A watched signal from the start, for its least and its greatest value. */
  extremesOf(signal: Signal): Summary;
  /** Over the last window, if the signal was watched. */
  lastOf(signal: Signal): Summary | undefined;
}

export interface Span {
  readonly stop: number;
  /** True if the run may end before `stop` once it has settled, or go on until it has. */
  readonly isOpen: boolean;
  readonly mode: Mode;
  readonly engine?: 'newton';
}

/** An open run gives up after the longer of these. */
const PATIENCE = { stops: 4, windows: 75 };
/** Smaller capacitors follow each pulse, and the large ones tell all. */
const LEAST_SLOW_FARADS = 2e-6;
/** What a mean may move from one window to the next, as a share of the signal's size. */
const STEADY = 0.005;
const LIT = 0.002;
const CALM_EVENTS = new Set(['power-on', 'standby', 'recovered']);

export const isProtection = ({ kind }: RunEvent): boolean => !CALM_EVENTS.has(kind);

/** The shortest time that holds whole periods of every source, to 1 %. */
function windowOf(periods: readonly number[], stop: number): number {
  const least = Math.min(stop / 10, 0.01);
  const longest = Math.max(0, ...periods);
  if (longest === 0) return least;
  const first = Math.ceil(least / longest);
  const misfit = (window: number): number =>
    Math.max(
      ...periods.map((period) => Math.abs(window - period * Math.round(window / period)) / window),
    );
  const windows = [0, 1, 2, 3, 4, 5].map((more) => (first + more) * longest);
  return windows.find((window) => misfit(window) < 0.01) ?? windows[0];
}

function isSteady({ mean, min, max }: Trace, last: number): boolean {
  const size = Math.max(max[last], -min[last]);
  return last > 0 && Math.abs(mean[last] - mean[last - 1]) <= STEADY * size + 1e-6;
}

/**
 * Runs from cold until the large capacitors stand still. Only lit strings show that start-up is
 * over, so a drawing that has none, or dark ones, runs at least to its end time.
 */
export function runUntilSettled(
  compiled: Compiled & { circuit: Circuit },
  { stop, isOpen, mode, engine }: Span,
  watched: readonly Signal[],
): SettledRun {
  const { circuit, netlist, settings, faults } = compiled;
  const fitted = netlist.components.filter((part) => part.fitted);
  const timings = fitted.flatMap((part) => definitionFor(part).timing?.(part.values) ?? []);
  const lastChange = Math.max(
    0,
    ...timings.map(({ from = 0 }) => from),
    ...settings.map(({ at = 0 }) => at),
    ...faults.map(({ from = 0, to = from }) => (Number.isFinite(to) ? to : from)),
  );
  const period = windowOf(
    timings.flatMap(({ period }) => period ?? []),
    stop,
  );
  const window = isOpen ? period : Math.min(period, stop);
  const buckets = isOpen
    ? Math.max(Math.ceil((PATIENCE.stops * stop) / window), PATIENCE.windows)
    : Math.floor(stop / window + 1e-9);

  const list = new SignalList(watched);
  const slow = circuit.elements
    .filter((element) => element.kind === 'capacitor' && element.farads >= LEAST_SLOW_FARADS)
    .map(({ plus, minus }) => list.placeOf(voltage(plus, minus)));
  const strings = fitted.flatMap((part) => {
    const { string } = part.roles;
    const amps = string && compiled.probesOf(part.ref)?.current(string.anode);
    return string && amps ? [{ place: list.placeOf(amps), least: LIT * string.amps }] : [];
  });
  const options = { stop: buckets * window, mode, engine, probes: [...list.signals], buckets };
  const simulation = new Simulation(circuit, { ...options, kickSpan: KICK_SPAN });

  for (let count = 1; ; count++) {
    // A hair past the window's end, which rounding would otherwise leave unfilled.
    simulation.advance((count + 1e-6) * window);
    const { traces } = simulation.envelope();
    const [from, to] = [(count - 1) * window, count * window];
    const hasSettled = slow.every((place) => isSteady(traces[place], count - 1));
    const isLit =
      strings.length > 0 &&
      strings.every(({ place, least }) => traces[place].mean[count - 2] > least);
    const isDue = to >= stop * (1 - 1e-9);
    // A fault may wait for a protection's timer, with nothing moving meanwhile.
    const mayEndEarly = isLit && faults.length === 0 && from - window >= lastChange;
    const hasTripped = simulation.events.some(
      (event) => isProtection(event) && event.time > stop / 2,
    );
    const isOver = isDue ? hasSettled || hasTripped : hasSettled && mayEndEarly;
    if (count < buckets && !(isOpen && isOver)) continue;
    const extremesOf: SettledRun['extremesOf'] = (signal) =>
      summaryOver(traces[list.placeOf(signal)], 0, count);
    const lastOf: SettledRun['lastOf'] = (signal) => {
      const trace = traces.at(list.placeOf(signal));
      return trace && summaryOver(trace, count - 1, count);
    };
    const events = simulation.events.filter(({ time }) => time <= to);
    const run = { simulation, from, to, hasSettled, events, extremesOf, lastOf };
    if (mode === 'switching') return run;
    // Fast mode's mean of a narrow current, such as a bridge's, is too rough for a power budget.
    const stepped = new Simulation(
      circuit,
      { stop: options.stop, engine, kickSpan: KICK_SPAN },
      { from: simulation, at: from },
    );
    stepped.advance(to);
    return { ...run, simulation: stepped };
  }
}

/** Any signals over the settled window. Those that the run did not watch take one replay. */
export function summarise(
  run: SettledRun,
  signals: readonly Signal[],
): (signal: Signal) => Summary {
  const list = new SignalList(signals.filter((signal) => !run.lastOf(signal)));
  const { traces } = run.simulation.replay(run.from, run.to, list.signals, 1, 'picture');
  return (signal) => run.lastOf(signal) ?? summaryOver(traces[list.placeOf(signal)], 0, 1);
}
