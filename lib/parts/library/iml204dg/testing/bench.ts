import type { Value } from '../../../../solver/language';
import { ledString } from '../../led-string';
import { Bench } from '../../../testing/bench';
import { iml204dg } from '..';

export const ICC = ['ICC1', 'ICC2', 'ICC3', 'ICC4'];
/** 20 µA flows at 40 V. */
export const RAIL_OHMS = 2e6;
/** 320 × 1.5 V ÷ 8 kΩ. */
export const FULL_AMPS = 0.06;

type Driven = 'BP' | 'REF' | 'EN' | 'EXT' | 'RAIL' | 'ICC1' | 'ICC2' | 'ICC3' | 'ICC4';

export interface Setup extends Partial<Record<Driven, Value | null>> {
  /** On IS. */
  ohms?: number;
  /** The LEDs from RAIL to each ICC pin, 0 for none. Without it the pins are driven. */
  strings?: number[];
  pins?: Record<string, string>;
  values?: Record<string, number>;
  ambient?: number;
}

/** A chip that has found four strings within 0.1 ms and runs at 60 mA. `null` leaves a net undriven. */
export function driver({ ohms = 8e3, strings, pins, values, ambient = 25, ...levels }: Setup = {}) {
  const bench = new Bench(iml204dg, { pins: { GND2: 'GND', ...pins }, values, ambient });
  const sinks = strings ? {} : Object.fromEntries(ICC.map((pin) => [pin, 0.5]));
  const driven = { BP: 5, REF: 1.5, EN: 5, EXT: 5, RAIL: 30, ...sinks, ...levels };
  for (const [net, volts] of Object.entries(driven)) if (volts !== null) bench.drive(net, volts);
  strings?.forEach((count, index) => {
    const wiring = { values: { count }, pins: { A: 'RAIL', K: ICC[index] } };
    if (count > 0) bench.add(`DS${index + 1}`, ledString, wiring);
  });
  return bench.resistor('IS', 'GND', ohms).resistor('RAIL', 'VLED', RAIL_OHMS);
}

/** A run, with the current of each sink and the level of VSENSE. */
export function runDriver(setup: Setup, stop: number) {
  const bench = driver(setup);
  const run = bench.run(stop);
  const sinks = (time = stop) => ICC.map((pin) => run.at(bench.i(pin), time));
  return {
    ...run,
    bench,
    sinks,
    /** For each sink: it draws more than 1 mA. */
    lit: (time = stop) => sinks(time).map((amps) => amps > 1e-3),
    sense: (time = stop) => run.at(bench.v('VSENSE'), time),
    timeOf: (kind: string) => run.events.find((event) => event.kind === kind)!.time,
  };
}
