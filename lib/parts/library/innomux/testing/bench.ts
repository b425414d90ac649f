import type { Signal, Value } from '../../../../solver/language';
import type { EventKind } from '../../../kit/events';
import type { ParamValue } from '../../../kit/definition';
import { ledString } from '../../led-string';
import { Bench, ramp } from '../../../testing/bench';
import { pwm } from '../../../testing/stimuli';
import { innoMuxes } from '..';

export const REFERENCE = 1.21;
/** By then the bench's chip has read its pins, ended its ramp and lit its strings. */
export const READY = 5e-3;
/** 666 × 1.5 V ÷ 10 kΩ. */
export const SINK_AMPS = 0.0999;
export const SINKS = ['ICC1', 'ICC2', 'ICC3', 'ICC4'];

/** Every output a little above its set point, and the LEDs on. */
const HEALTHY: Record<string, Value> = {
  VLED: 40,
  VCV1: 5,
  VCV2: 12,
  FB1: 1.22,
  FB2: 1.22,
  FB3: 1.22,
  PWM: 3.3,
  LEDEN: 3.3,
  ICC1: 1,
  ICC2: 1,
  ICC3: 1,
  ICC4: 1,
};
/** Enough for the chip to tell that the sinks are not on one net, and too little to drop much. */
const SINK_SOURCE_OHMS = 0.5;

export interface Options {
  chip?: string;
  values?: Record<string, ParamValue>;
  ambient?: number;
  /** Pins on another net than their own. */
  pins?: Record<string, string>;
  /** To ground, but for ADIM's, which goes to BP. 0 leaves one out. */
  ohms?: Partial<Record<'IS' | 'PLIM1' | 'PLIM2' | 'ADIM', number>>;
  farads?: Partial<Record<'CTRL' | 'PLIM1' | 'PLIM2', number>>;
  /** Nets that have an LED string from VLED in place of a source. */
  strings?: string[];
}

export type Drives = Record<string, Value | null>;

/** The chip with a source on each pin of `drives`; null leaves a pin open. */
export function chipWith(drives: Drives = {}, options: Options = {}): Bench {
  const { chip = 'imx102u', values, ambient = 25, pins = {}, strings = [] } = options;
  const bench = new Bench(
    innoMuxes.find(({ id }) => id === chip)!,
    { values, ambient, pins },
  );
  for (const [pin, volts] of Object.entries({ ...HEALTHY, ...drives })) {
    if (volts === null || pin in pins || strings.includes(pin)) continue;
    bench.drive(pin, volts, SINKS.includes(pin) ? SINK_SOURCE_OHMS : 0);
  }
  strings.forEach((K, index) =>
    bench.add(`DS${index + 1}`, ledString, { values: { count: 12 }, pins: { A: 'VLED', K } }),
  );
  const ohms = { IS: 10e3, PLIM1: 39e3, PLIM2: 39e3, ADIM: 100e3, ...options.ohms };
  for (const [pin, value] of Object.entries(ohms)) {
    if (value > 0) bench.resistor(pin, pin === 'ADIM' ? 'BP' : 'GND', value);
  }
  for (const [pin, value] of Object.entries({ BP: 1e-6, CTRL: 3e-9, ...options.farads })) {
    if (!(pin in drives)) bench.capacitor(pin, 'GND', value);
  }
  return bench;
}

export const allSinks = (volts: Value | null): Drives =>
  Object.fromEntries(SINKS.map((pin) => [pin, volts]));

/** What a switcher shows on FWC and SR as it pulses from `delay` on: 2 µs on, then 2 µs of delivery. */
export const switching = (hertz: number, delay = READY): Drives => ({
  FWC: pwm(hertz, 2e-6 * hertz, delay),
  SR: pwm(hertz, 2e-6 * hertz, delay + 2.05e-6),
});

/** Stays at `from` until the chip is ready, then moves to `to`. */
export const sweep = (from: number, to: number, seconds = 0.1): Signal =>
  ramp([READY, from], [READY + seconds, to]);

export type Run = ReturnType<Bench['run']>;

/** The time of the first event of a kind, or NaN. */
export const timeOf = (run: Run, kind: EventKind): number =>
  run.events.find((event) => event.kind === kind)?.time ?? NaN;
