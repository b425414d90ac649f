import type { Value } from '../../../../solver/language';
import { Bench } from '../../../testing/bench';
import { mp4658 } from '..';

/** Awake with the LEDs on at 50 mA, no fault, and the lowest LEDx too high to saturate COMP1. */
const HEALTHY: Record<string, Value> = {
  VIN: 12,
  FB: 1.2,
  OVP: 2,
  PDIM: 3.3,
  ADIM: 3.3,
  LED1: 1,
  LED2: 1,
  LED3: 1,
  LED4: 1,
};

interface Options {
  iset?: number;
  adimOhms?: number;
  ambient?: number;
  values?: Record<string, number>;
}

/** The chip with a source on each pin of `drives`; null leaves a pin open. FF is pulled up to 5 V. */
export function chipWith(drives: Record<string, Value | null> = {}, options: Options = {}): Bench {
  const { iset = 320e3, adimOhms = 0, ambient = 25, values } = options;
  const bench = new Bench(mp4658, { ambient, values }).resistor('ISET', 'GND', iset);
  for (const [pin, volts] of Object.entries({ ...HEALTHY, ...drives })) {
    if (volts !== null) bench.drive(pin, volts, pin === 'ADIM' ? adimOhms : 0);
  }
  for (const pin of ['COMP1', 'COMP2']) if (!(pin in drives)) bench.capacitor(pin, 'GND', 1e-9);
  return bench.drive('FF', 5, 10e3);
}

export const allStrings = (volts: Value) => ({
  LED1: volts,
  LED2: volts,
  LED3: volts,
  LED4: volts,
});
