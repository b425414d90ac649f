import type { Signal } from '../../../solver/language';
import { ramp } from '../../testing/bench';
import { testFigures } from '../../testing/figure-table';
import { pulse, pwm } from '../../testing/stimuli';
import { FULL_AMPS, ICC, RAIL_OHMS, runDriver, type Setup } from './testing/bench';

const allAt = (volts: number | Signal) => Object.fromEntries(ICC.map((pin) => [pin, volts]));
const sink = (setup: Setup) => runDriver(setup, 1e-3).sinks()[0];

function currentInto(pin: string, setup: Setup, stop = 1e-3) {
  const run = runDriver(setup, stop);
  return run.at(run.bench.i(pin));
}

/** The level of a net when the first event of a kind comes. */
function levelAt(kind: string, net: string, setup: Setup, stop: number) {
  const run = runDriver(setup, stop);
  return run.at(run.bench.v(net), run.timeOf(kind));
}

function mismatch(setup: Setup) {
  const amps = runDriver({ ...setup, ...allAt(0.3) }, 1e-3).sinks();
  const mean = amps.reduce((total, each) => total + each) / 4;
  return Number(((100 * (Math.max(...amps) - Math.min(...amps))) / (2 * mean)).toFixed(4));
}

function dimmedShare(hertz: number, duty: number) {
  const run = runDriver({ EN: pwm(hertz, duty) }, 12 / hertz);
  return (100 * run.mean(run.bench.i('ICC1'), 2 / hertz)) / FULL_AMPS;
}

/** 1.9 W would take the die to 186 °C. The short time constant only saves waiting. */
function dieAt(kind: string) {
  const run = runDriver({ ...allAt(8), values: { thermalTimeConstant: 0.05 } }, 0.1);
  return run.at(run.bench.readouts.dieTemperature!, run.timeOf(kind));
}

testFigures('IML204DG', [
  {
    name: 'BP current in standby',
    unit: 'A',
    datasheet: 0.1e-3,
    measure: () => currentInto('BP', { EN: 0 }, 0.03),
  },
  {
    name: 'BP current, EN high, 24 kΩ',
    unit: 'A',
    datasheet: 3.6e-3,
    measure: () => currentInto('BP', { ohms: 24e3 }),
  },
  {
    name: 'BP reset threshold, rising',
    unit: 'V',
    datasheet: 3.8,
    measure: () => levelAt('power-on', 'BP', { BP: ramp([0, 0], [5e-3, 5]) }, 5e-3),
  },
  { name: 'Sink current, 4 kΩ', unit: 'A', datasheet: 0.12, measure: () => sink({ ohms: 4e3 }) },
  { name: 'Sink current, 24 kΩ', unit: 'A', datasheet: 0.02, measure: () => sink({ ohms: 24e3 }) },
  {
    name: 'Sink current ÷ IS current, at 100 mA',
    unit: '',
    datasheet: 320,
    measure: () => -sink({ ohms: 4.8e3 }) / currentInto('IS', { ohms: 4.8e3 }),
  },
  {
    name: 'Brightness with REF at 45 mV',
    unit: '%',
    datasheet: 3,
    measure: () => (100 * sink({ REF: 0.045 })) / FULL_AMPS,
  },
  {
    name: 'Matching at 100 mA, typical part',
    unit: '%',
    datasheet: { max: 3 },
    measure: () => mismatch({ ohms: 4.8e3 }),
  },
  {
    name: 'Matching at 5 mA, two channels at opposite limits',
    unit: '%',
    datasheet: { max: 3 },
    measure: () => mismatch({ REF: 0.125, values: { mismatch1: 0.03, mismatch2: -0.03 } }),
  },
  {
    name: 'Compliance voltage for 99% of 120 mA',
    unit: 'V',
    datasheet: { max: 0.3 },
    measure() {
      const run = runDriver({ ohms: 4e3, ICC1: ramp([1e-3, 0.5], [2e-3, 0.2]) }, 2e-3);
      return run.at(run.bench.v('ICC1'), run.when(run.bench.i('ICC1'), 0.99 * 0.12, 'fall')!);
    },
  },
  {
    name: 'Detection threshold',
    unit: 'V',
    datasheet: 0.1,
    measure() {
      const run = runDriver({ ICC3: ramp([0, 0], [0.02, 0.2]) }, 0.02);
      return run.at(run.bench.v('ICC3'), run.when(run.bench.i('ICC1'), 1e-3, 'rise')!);
    },
  },
  {
    name: 'VLED current that ends detection',
    unit: 'A',
    datasheet: 20e-6,
    measure: () =>
      levelAt('led-open', 'RAIL', { ICC3: 0, RAIL: ramp([0, 30], [0.02, 50]) }, 0.02) / RAIL_OHMS,
  },
  {
    name: 'Current after a short at start-up, of full scale',
    unit: '%',
    datasheet: 10,
    measure: () => (100 * sink({ RAIL: 15, ICC2: 15, REF: 0.5 })) / FULL_AMPS,
  },
  {
    name: 'ICC protection limit, above the lowest pin',
    unit: 'V',
    datasheet: 9,
    measure: () => levelAt('led-short', 'ICC2', { ICC2: ramp([0, 9], [0.05, 10]) }, 0.05) - 0.5,
  },
  {
    name: 'ICC clamp voltage, at 4 µA',
    unit: 'V',
    datasheet: 50,
    measure() {
      const ICC1 = ramp([1e-3, 0.5], [2e-3, 49], [4e-3, 51]);
      const run = runDriver({ EN: 0, ICC1 }, 4e-3);
      return run.at(ICC1, run.when(run.bench.i('ICC1'), 4e-6, 'rise', 'last')!);
    },
  },
  {
    name: 'ICC leakage in standby, at 39 V',
    unit: 'A',
    datasheet: { max: 1e-6 },
    measure: () => currentInto('ICC1', { EN: 0, ICC1: pulse(0.5, 39, 1e-3) }, 0.03),
  },
  {
    name: 'ICC leakage with EN low, at 3 V',
    unit: 'A',
    datasheet: { max: 100e-6 },
    measure: () => currentInto('ICC1', { EN: 0, ohms: 10e3, ICC1: 3 }),
  },
  {
    name: 'Brightness with EN at 100 Hz and 2%',
    unit: '%',
    datasheet: 2,
    measure: () => dimmedShare(100, 0.02),
  },
  {
    name: 'Brightness with EN at 27 kHz and 4.8 µs',
    unit: '%',
    datasheet: 12.96,
    measure: () => dimmedShare(27e3, 4.8e-6 * 27e3),
  },
  {
    name: 'Standby delay',
    unit: 's',
    datasheet: 0.025,
    measure: () => runDriver({ EN: pulse(5, 0, 1e-3) }, 0.03).timeOf('standby') - 1e-3,
  },
  {
    name: 'Thermal shutdown',
    unit: '°C',
    datasheet: 125,
    measure: () => dieAt('over-temperature'),
  },
  {
    name: 'Thermal hysteresis',
    unit: '°C',
    datasheet: 50,
    measure: () => dieAt('over-temperature') - dieAt('recovered'),
  },
  {
    name: 'Junction to ambient',
    unit: '°C/W',
    datasheet: 84,
    measure() {
      const run = runDriver({ ...allAt(2), values: { thermalTimeConstant: 1e-3 } }, 0.01);
      return (run.at(run.bench.readouts.dieTemperature!) - 25) / (8 * FULL_AMPS + 5 * 3.6e-3);
    },
  },
]);
