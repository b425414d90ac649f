import { minus, type Signal } from '../../../solver/language';
import { ramp, type Bench } from '../../testing/bench';
import { testFigures, type Figure } from '../../testing/figure-table';
import { pulse, pwm } from '../../testing/stimuli';
import { allStrings, chipWith } from './testing/bench';

type Edge = 'rise' | 'fall';
const STOP = 0.1;

/** Rests at `from` until the blanking is over, goes slowly to `to`, and comes back. */
const sweep = (from: number, to: number) => ramp([0.025, from], [0.06, to], [0.095, from]);

function timeWhen(bench: Bench, signal: Signal, level: number, edge: Edge, stop = STOP) {
  return bench.run(stop).when(signal, level, edge, 'last') ?? NaN;
}

/** The voltage of a swept pin at the moment when another signal crosses a level. */
const voltsWhen = (bench: Bench, pin: string, signal: Signal, level: number, edge: Edge) =>
  bench.run(STOP).at(bench.v(pin), timeWhen(bench, signal, level, edge));

const voltsAtFault = (bench: Bench, pin: string) =>
  voltsWhen(bench, pin, bench.v('FF'), 2.5, 'fall');
const faultTime = (bench: Bench) => timeWhen(bench, bench.v('FF'), 2.5, 'fall');
const volts = (bench: Bench, pin: string) => bench.run(0.01).at(bench.v(pin));
const amps = (bench: Bench, pin: string) => bench.run(0.01).at(bench.i(pin));
const ohms = (bench: Bench, pin: string) => volts(bench, pin) / amps(bench, pin);

function uvlo(edge: Edge) {
  const bench = chipWith({ VIN: sweep(3, 7) });
  return voltsWhen(bench, 'VIN', bench.v('ISET'), 0.8, edge);
}

function logicThreshold(pin: 'PDIM' | 'ADIM') {
  const bench = chipWith({ [pin]: sweep(0, 2), COMP1: 1.5, COMP2: 2.5 });
  return voltsWhen(bench, pin, bench.v('OPT'), 1.3, 'rise');
}

/** In CV mode COMP1 stops holding the LED loop's level and follows COMP2. */
function timeToCvMode(pin: 'PDIM' | 'ADIM') {
  const bench = chipWith({ [pin]: pulse(3.3, 0, 0.01), COMP2: 2.4 });
  return timeWhen(bench, bench.v('COMP1'), 2, 'rise') - 0.01;
}

function softEdge(adimOhms: number, edge: Edge) {
  const bench = chipWith({ ADIM: pulse(0, 3.3, 0.005, 0.025) }, { adimOhms });
  const [low, high] = [0.005, 0.045].map((level) => timeWhen(bench, bench.i('LED1'), level, edge));
  return Math.abs(high - low);
}

/** What an amplifier sends out of its pin, held at mid range, for a voltage at its input. */
const output = {
  COMP1: (input: number, comp = 1.75) => -amps(chipWith({ LED3: input, COMP1: comp }), 'COMP1'),
  COMP2: (input: number, comp = 1.75) =>
    -amps(chipWith({ PDIM: 0, FB: input, COMP2: comp }), 'COMP2'),
};

const slope = (of: (input: number) => number, at: number) => (of(at - 0.01) - of(at + 0.01)) / 0.02;

/** Transconductance times output resistance. */
function openLoopGain(pin: 'COMP1' | 'COMP2', at: number) {
  const conductance = slope((comp) => output[pin](at, comp), 1.75);
  return 20 * Math.log10(slope(output[pin], at) / conductance);
}

/** The input at which an amplifier's output current passes through zero. */
function balance(pin: 'COMP1' | 'COMP2', input: string, from: number, to: number, iset?: number) {
  const off = pin === 'COMP2' ? { PDIM: 0 } : {};
  const bench = chipWith(
    { ...off, [pin]: 1.75, [input]: ramp([0.02, from], [STOP, to]) },
    { iset },
  );
  return voltsWhen(bench, input, bench.i(pin), 0, 'rise');
}

function overvoltagePin(edge: Edge) {
  const bench = chipWith({ OVP: sweep(2, 2.6) });
  return voltsWhen(bench, 'OVP', bench.v('OPT'), 2.8, edge);
}

/** Four sinks at 200 mA and 3 V heat the die until it stops, and it cools until it starts again. */
function dieTemperature(edge: Edge) {
  const bench = chipWith(allStrings(3), { iset: 80e3, values: { thermalTimeConstant: 0.05 } });
  const time = timeWhen(bench, bench.v('FF'), 2.5, edge);
  return bench.run(STOP).at(bench.readouts.dieTemperature!, time);
}

function thermalResistance() {
  const bench = chipWith(allStrings(3), { values: { thermalTimeConstant: 1e-3 } });
  const run = bench.run(0.02);
  const pins = ['VIN', 'LED1', 'LED2', 'LED3', 'LED4'];
  const watts = pins.reduce((total, pin) => total + run.at(bench.v(pin)) * run.at(bench.i(pin)), 0);
  return (run.at(bench.readouts.dieTemperature!) - 25) / watts;
}

function meanCurrent(adim: Signal) {
  const bench = chipWith({ ADIM: adim });
  return bench.run(0.01).mean(bench.i('LED1'), 0.008, 0.01);
}

function matching() {
  const bench = chipWith({ LED1: 0.3, LED4: 4 });
  const spread = bench.run(0.01).at(minus(bench.i('LED4'), bench.i('LED1')));
  return (100 * spread) / 0.05;
}

const row = (
  name: string,
  unit: string,
  datasheet: Figure['datasheet'],
  measure: () => number,
  within = 0.005,
): Figure => ({ name, unit, datasheet, measure, within });

const LOW = { LED2: 0.12 };
const CV = { PDIM: 0 };

testFigures('MP4658', [
  row('VIN turn-on', 'V', 4.79, () => uvlo('rise')),
  row('VIN hysteresis', 'V', 0.5, () => uvlo('rise') - uvlo('fall')),
  row('Quiescent current', 'A', { max: 0.5e-3 }, () => amps(chipWith({ ...CV, ADIM: 0 }), 'VIN')),
  ...(['PDIM', 'ADIM'] as const).flatMap((pin) => [
    row(`${pin} logic threshold`, 'V', { min: 0.4, max: 1.5 }, () => logicThreshold(pin)),
    row(`${pin} pull-down`, 'Ω', 1e6, () => ohms(chipWith(), pin)),
    row(`${pin} low until CV mode`, 's', 0.03, () => timeToCvMode(pin)),
  ]),
  row('Soft PWM rise, 15 kΩ at ADIM', 's', 0.7e-3, () => softEdge(15e3, 'rise')),
  row('Soft PWM rise, 25 kΩ at ADIM', 's', 3e-3, () => softEdge(25e3, 'rise'), 0.04),
  row('Soft PWM fall, 50 kΩ at ADIM', 's', 3e-3, () => softEdge(50e3, 'fall')),
  row('OPT high, in regulation', 'V', 2.3, () => volts(chipWith(), 'OPT')),
  row('OPT low, in regulation', 'V', 0.8, () => volts(chipWith(LOW), 'OPT'), 0.01),
  row('OPT when latched off', 'V', 3.3, () => volts(chipWith({ OVP: 3.1 }), 'OPT')),
  row('OPT source current', 'A', 0.02, () => -amps(chipWith({ OPT: 0 }), 'OPT')),
  row('FB reference', 'V', 1.2, () => balance('COMP2', 'FB', 1.1, 1.3)),
  row('FB pull-down', 'Ω', 1e6, () => ohms(chipWith(), 'FB')),
  row('FB overvoltage, 1.24 × reference', 'V', 1.488, () =>
    voltsAtFault(chipWith({ ...CV, FB: sweep(1.2, 1.6) }), 'FB'),
  ),
  row('FB open threshold', 'V', 0.5, () => voltsAtFault(chipWith({ FB: sweep(1.2, 0.3) }), 'FB')),
  row('COMP1 transconductance', 'A/V', 720e-6, () => slope(output.COMP1, 0.27)),
  row('COMP1 open-loop gain', 'dB', 70, () => openLoopGain('COMP1', 0.27)),
  row('COMP1 saturated, sourcing', 'A', 90e-6, () => output.COMP1(0.11)),
  row('COMP1 saturated, sinking', 'A', 90e-6, () => -output.COMP1(1)),
  row('COMP1 low clamp', 'V', 1, () => volts(chipWith(), 'COMP1')),
  row('COMP1 high clamp', 'V', 2.5, () => volts(chipWith(LOW), 'COMP1')),
  row('COMP2 transconductance', 'A/V', 260e-6, () => slope(output.COMP2, 1.2)),
  row('COMP2 open-loop gain', 'dB', 70, () => openLoopGain('COMP2', 1.2)),
  row('COMP2 saturated, sourcing', 'A', 45e-6, () => output.COMP2(0.9)),
  row('COMP2 saturated, sinking', 'A', 45e-6, () => -output.COMP2(1.45)),
  row('COMP2 low clamp', 'V', 1, () => volts(chipWith({ ...CV, FB: 1.3 }), 'COMP2')),
  row('COMP2 high clamp', 'V', 2.5, () => volts(chipWith({ ...CV, FB: 1.1 }), 'COMP2')),
  row('OVP threshold', 'V', 2.4, () => overvoltagePin('rise')),
  row('OVP hysteresis', 'V', 0.2, () => overvoltagePin('rise') - overvoltagePin('fall')),
  row('OVP latch threshold', 'V', 3, () => voltsAtFault(chipWith({ OVP: sweep(2, 3.2) }), 'OVP')),
  row('LEDx open threshold', 'V', 0.1, () =>
    voltsAtFault(chipWith({ OVP: 2.5, LED2: sweep(0.5, 0) }), 'LED2'),
  ),
  row('LEDx short threshold', 'V', 5, () => {
    const bench = chipWith({ LED2: sweep(4, 6) });
    return bench.run(STOP).at(bench.v('LED2'), faultTime(bench) - 0.005);
  }),
  row(
    'LEDx short delay',
    's',
    0.005,
    () => faultTime(chipWith({ LED2: pulse(1, 8, 0.01) })) - 0.01,
  ),
  row(
    'LEDx to ground delay',
    's',
    0.03,
    () => faultTime(chipWith({ LED2: pulse(1, 0, 0.01) })) - 0.01,
  ),
  row('Thermal shutdown', '°C', 150, () => dieTemperature('fall')),
  row('Thermal hysteresis', '°C', 25, () => dieTemperature('fall') - dieTemperature('rise')),
  row('Junction to ambient', '°C/W', 80, thermalResistance),
  row('ISET voltage', 'V', 1.58, () => volts(chipWith(), 'ISET')),
  row('String current, 320 kΩ', 'A', 0.05, () => amps(chipWith(), 'LED1')),
  row('String current, 320 kΩ, ADIM 40%', 'A', 0.0203, () => meanCurrent(pwm(20e3, 0.4)), 0.03),
  row('String current, 80 kΩ', 'A', 0.2, () => amps(chipWith({}, { iset: 80e3 }), 'LED1')),
  row('Matching, pins at 0.3 V and 4 V', '%', { max: 2 }, matching),
  row('Lowest LEDx at 200 mA', 'V', 0.56, () => balance('COMP1', 'LED2', 0.4, 0.7, 80e3)),
  row('Lowest LEDx at 1 mA', 'V', 0.176, () => balance('COMP1', 'LED2', 0.12, 0.3, 16e6)),
  row('FF pull-down', 'Ω', 270, () => ohms(chipWith({ OVP: 3.1 }), 'FF')),
]);
