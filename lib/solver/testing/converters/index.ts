import { describeDiagnostic, measureResults, readDeck } from '../../../spice';
import { runNgspice } from '../../../spice/testing/ngspice';
import type { RunOptions } from '../../run';
import { Simulation } from '../../simulation';
import { Builder } from './builder';
import { TOPOLOGIES } from './topologies';

const WINDOW = 10;
/** ngspice has a steady answer if two step sizes, and two windows of the finer run, agree this well. */
const STEADY = 0.01;
const STEPS_IN_A_CYCLE = [200, 600];

export type Readings = Readonly<Record<string, number | null>>;

export interface Converter {
  readonly seed: number;
  readonly topology: string;
  readonly extras: readonly string[];
  /**
   * These measurements are compared: the supply's current, which gives its power, and each output.
   */
  readonly names: readonly string[];
  deck(stepsInACycle?: number): string;
}

/** The topologies take turns from seed to seed, and all else is drawn at random. */
export const converterFor = (seed: number): Converter => converterUpTo(seed);

/** `lastCycle` ends the run and its measurements before the converter has settled. */
export function converterUpTo(seed: number, lastCycle?: number): Converter {
  const build = new Builder(seed);
  const [topology, draw] = Object.entries(TOPOLOGIES)[seed % Object.keys(TOPOLOGIES).length];
  const { period } = build;
  const source = build.add('V', 'in', '0', build.input);
  draw(build, build.stray('in', 'supply lead', 0.2));
  const cycles = lastCycle ?? build.cycles;
  const signals = {
    iin: `i(${source})`,
    ...Object.fromEntries(build.outputs.map((node) => [node, `v(${node})`])),
  };
  const window = (last: number): string => `from=${(last - WINDOW) * period} to=${last * period}`;
  const measures = Object.entries(signals).flatMap(([name, signal]) => [
    `.meas tran ${name} avg ${signal} ${window(cycles)}`,
    `.meas tran ${name}_before avg ${signal} ${window(cycles - 2 * WINDOW)}`,
  ]);
  const lines = [`Converter ${seed}: ${topology}`, ...build.lines, ...build.models(), ...measures];
  return {
    seed,
    topology,
    extras: [...build.extras],
    names: Object.keys(signals),
    deck(stepsInACycle) {
      const step = period / (stepsInACycle ?? 100);
      const tran = `.tran ${step} ${cycles * period}${stepsInACycle ? ` 0 ${step}` : ''} uic`;
      const options = stepsInACycle ? ['.options method=gear abstol=1e-6 vntol=1e-4 itl4=100'] : [];
      return [...lines, ...options, tran, '.end', ''].join('\n');
    },
  };
}

/** Returns the largest relative difference, or NaN if a reading is missing. */
export const differenceOf = ({ names }: Converter, a: Readings, b: Readings, suffix = ''): number =>
  Math.max(...names.map((name) => Math.abs((a[name + suffix] ?? NaN) / (b[name] ?? NaN) - 1)));

function tryNgspice(deck: string, mostSeconds: number): Readings | undefined {
  try {
    return runNgspice(deck, mostSeconds);
  } catch (error) {
    if (/ngspice failed|ETIMEDOUT/.test(String(error))) return undefined;
    throw error;
  }
}

/** Returns undefined where ngspice fails, or does not converge to a steady answer. */
export function ngspiceAnswer(converter: Converter, mostSeconds = 10): Readings | undefined {
  const runs: Readings[] = [];
  for (const steps of STEPS_IN_A_CYCLE) {
    const run = tryNgspice(converter.deck(steps), mostSeconds);
    if (!run) return undefined;
    runs.push(run);
    const [first, last] = [runs[0], runs[runs.length - 1]];
    const drift = differenceOf(converter, last, last, '_before');
    if (!(Math.max(drift, differenceOf(converter, first, last)) <= STEADY)) return undefined;
  }
  return runs.at(-1);
}

/**
 * At its usual tolerances ngspice can miss some of the charge of a short pulse, whatever its longest
 * step. These mend that, but it gives up on many converters with them, and the result is then undefined.
 */
export const tightNgspiceAnswer = (converter: Converter): Readings | undefined =>
  tryNgspice(converter.deck(600).replace('.options', '.options reltol=1e-4 trtol=1'), 120);

export interface Answer {
  readonly readings: Readings;
  readonly energyError: number;
}

const cpuSeconds = (): number => process.cpuUsage().user / 1e6;

/**
 * Runs the deck as a user would write it, with no options. Returns undefined if that takes too
 * long.
 */
export function backlitAnswer(
  converter: Converter,
  options: Pick<RunOptions, 'engine' | 'mode'> = {},
  mostSeconds = Infinity,
): Answer | undefined {
  const { deck, diagnostics } = readDeck(converter.deck());
  if (!deck?.run) throw new Error(diagnostics.map(describeDiagnostic).join('\n'));
  const simulation = new Simulation(deck.circuit, { ...deck.run, ...options });
  const deadline = cpuSeconds() + mostSeconds;
  while (!simulation.done) {
    if (cpuSeconds() > deadline) return undefined;
    simulation.advance(simulation.time + deck.run.stop / 1000);
  }
  return {
    readings: measureResults(deck.measures, simulation.measurements()),
    energyError: simulation.audit().energyError,
  };
}
