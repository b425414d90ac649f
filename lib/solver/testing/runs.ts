import { describe, expect } from 'vitest';
import type { Circuit, Element, Signal } from '../language';
import { SolverError, type EngineName, type Measurement, type RunOptions } from '../run';
import { simulate, type Simulation } from '../simulation';

export const ENGINES: readonly EngineName[] = ['piecewise', 'newton'];

type Unnamed<M> = M extends unknown ? Omit<M, 'name'> : never;
export type Question = Unnamed<Measurement>;
type Subject = Circuit | readonly Element[];
type Settings = Omit<RunOptions, 'stop'>;

export const at = (time: number, signal: Signal): Question => ({ kind: 'find', signal, at: time });

export const over = (
  kind: 'avg' | 'rms' | 'min' | 'max' | 'pp' | 'integ',
  signal: Signal,
  from?: number,
  to?: number,
): Question => ({ kind, signal, from, to });

export const crossing = (
  signal: Signal,
  level: number,
  edge: 'rise' | 'fall' | 'cross' = 'rise',
  count: number | 'last' = 1,
): Question => ({ kind: 'when', signal, level, edge, count });

export const measurementsOf = (questions: readonly Question[]): Measurement[] =>
  questions.map((question, k) => ({ ...question, name: `m${k}` }));

/** Runs circuits on one engine. */
export function runner(engine: EngineName | undefined) {
  const run = (subject: Subject, stop: number, settings: Settings = {}): Simulation =>
    simulate('elements' in subject ? subject : { elements: subject }, {
      stop,
      engine,
      ...settings,
    });

  /** Returns NaN for a measurement that cannot be taken. */
  function measure(subject: Subject, stop: number, asked: Question[], settings?: Settings) {
    const simulation = run(subject, stop, { ...settings, measurements: measurementsOf(asked) });
    return Object.values(simulation.measurements()).map((value) => value ?? NaN);
  }

  function refusal(subject: Subject, stop: number, settings?: Settings): SolverError {
    try {
      run(subject, stop, settings);
    } catch (error) {
      if (error instanceof SolverError) return error;
      throw error;
    }
    throw new Error('The circuit was solved.');
  }

  return { engine, run, measure, refusal };
}

export function onBothEngines(tests: (tools: ReturnType<typeof runner>) => void): void {
  describe.each(ENGINES)('%s', (engine) => tests(runner(engine)));
}

/** Expects each value to lie within `share` of what is expected, plus `slack`. */
export function expectNear(
  actual: ArrayLike<number>,
  expected: readonly number[],
  share = 1e-3,
  slack = 0,
): void {
  const near = (value: number, k: number): boolean =>
    Math.abs(value - expected[k]) <= share * Math.abs(expected[k]) + slack;
  const misses = Array.from(actual).flatMap((value, k) =>
    near(value, k) ? [] : [`${k}: ${value} against ${expected[k]}`],
  );
  expect(misses, misses.slice(0, 4).join('; ')).toEqual([]);
  expect(actual).toHaveLength(expected.length);
}
