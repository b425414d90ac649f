import { sum, type Signal } from '../../../solver/language';
import type { EventKind } from '../../kit/events';
import type { Bench } from '../../testing/bench';
import { testFigures, type Figure } from '../../testing/figure-table';
import { pulse, pwm } from '../../testing/stimuli';
import {
  allSinks,
  chipWith,
  READY,
  REFERENCE,
  SINK_AMPS,
  SINKS,
  sweep,
  switching,
  timeOf,
  type Drives,
  type Options,
} from './testing/bench';

const SWEPT = READY + 0.1;
const TWO_RAILS = { chip: 'imx111u' };
const ANALOG = { ohms: { ADIM: 0 } };

type Probe = (bench: Bench) => Signal;
const v =
  (net: string, from?: string): Probe =>
  (bench) =>
    bench.v(net, from);
const i =
  (pin: string): Probe =>
  (bench) =>
    bench.i(pin);

const figure = (
  name: string,
  unit: string,
  datasheet: Figure['datasheet'],
  measure: () => number,
  within?: number,
): Figure => ({ name, unit, datasheet, measure, within });

const steady = (probe: Probe, drives?: Drives, options?: Options, at = READY) => {
  const bench = chipWith(drives, options);
  return bench.run(at).at(probe(bench));
};

/** What `reading` is as `watched` crosses a level for the last time. */
function atCrossing(
  bench: Bench,
  reading: Probe,
  [watched, level, edge]: [Probe, number, 'rise' | 'fall'],
  stop = SWEPT,
) {
  const run = bench.run(stop);
  return run.at(reading(bench), run.when(watched(bench), level, edge, 'last') ?? NaN);
}

function atEvent(bench: Bench, reading: Probe, kind: EventKind, stop = SWEPT) {
  const run = bench.run(stop);
  return run.at(reading(bench), timeOf(run, kind) - 1e-9);
}

const REQUESTED: [Probe, number, 'rise'] = [v('REQ'), REFERENCE, 'rise'];
const die: Probe = (bench) => bench.readouts.dieTemperature!;

/** The VCV2 at which VLED starts to help, with 30 mA drawn from BP in all. */
function lowestCv2(drives: Drives, ownAmps: number) {
  const bench = chipWith({ VCV2: sweep(12, 5), ...drives }).inject('BP', ownAmps - 30e-3);
  return atCrossing(bench, v('VCV2'), [i('VLED'), 0.1e-3, 'rise']);
}

function shunt(rail: string, feedback: string, amps: number): Figure[] {
  const lifted = () => chipWith({ [feedback]: sweep(1.22, 1.34) });
  return [
    figure(
      `${feedback} at which the ${rail} shunt starts`,
      'V',
      1.08 * REFERENCE,
      () => atCrossing(lifted(), v(feedback), [i(rail), amps / 2, 'rise']),
      0.002,
    ),
    figure(`${rail} shunt current`, 'A', amps, () => steady(i(rail), { [feedback]: 1.33 })),
  ];
}

const overvoltage = (feedback: string, ratio: number) =>
  figure(
    `${feedback} overvoltage`,
    'V',
    ratio * REFERENCE,
    () =>
      atEvent(chipWith({ [feedback]: sweep(1.22, 1.5) }, TWO_RAILS), v(feedback), 'overvoltage'),
    0.002,
  );

const overload = (feedback: string, ratio: number) =>
  figure(
    `${feedback} overload level`,
    'V',
    ratio * REFERENCE,
    () => {
      const falling = sweep(1.22, (ratio - 0.005) * REFERENCE, 0.2);
      // With its sinks short of headroom, the LED loop keeps CTRL at the reference.
      const drives = { [feedback]: falling, ...allSinks(0.4), ...switching(25e3) };
      return atEvent(chipWith(drives, TWO_RAILS), v(feedback), 'overload', READY + 0.2);
    },
    0.002,
  );

/** The rate that would never trip, from how long two higher ones take: t × (f ÷ limit − 1) is fixed. */
function powerLimit(feedback: string, options: Options) {
  const [[f1, t1], [f2, t2]] = [120e3, 160e3].map((hertz) => {
    const drives = { [feedback]: 1.205, ...allSinks(0.4), ...switching(hertz) };
    const run = chipWith(drives, { ...TWO_RAILS, ...options }).run(READY + 0.025);
    return [hertz, timeOf(run, 'power-limit') - READY];
  });
  return (t1 * f1 - t2 * f2) / (t1 - t2);
}

const LIMITS = [
  [30e3, 5.1e3, 'no capacitor', {}],
  [41e3, 10e3, 'a capacitor on PLIM1', { PLIM1: 4.7e-9 }],
  [56e3, 22e3, 'a capacitor on PLIM2', { PLIM2: 4.7e-9 }],
  [78e3, 39e3, 'both capacitors', { PLIM1: 2.7e-9, PLIM2: 6.2e-9 }],
] as const;

/** The current out of CTRL, held under its cap, with the sinks at `error` under their target. */
function controlAmps(error: number, drives: Drives = {}) {
  const sinks = allSinks(0.3 + 2.5 * SINK_AMPS - error);
  const bench = chipWith({ CTRL: pulse(REFERENCE, 1, 4e-3), ...sinks, ...drives });
  return -bench.run(READY + 1e-3).mean(bench.i('CTRL'), READY);
}

/** The output has a pulse that starts at READY. */
const gateBench = (gate: 1 | 2) =>
  chipWith({ [`FB${gate}`]: 1.2, ...switching(10e3) }, TWO_RAILS)
    .capacitor(`CDR${gate}`, `GDR${gate}`, 100e-9)
    .capacitor(`GDR${gate}`, `VCV${gate}`, 1e-9);

const gateDrive = (gate: 1 | 2): Figure[] => [
  figure(`GDR${gate} above VCV${gate}, 100 nF into 1 nF`, 'V', (5 * 100) / 101, () => {
    const bench = gateBench(gate);
    return bench.run(READY + 3e-6).at(bench.v(`GDR${gate}`, `VCV${gate}`));
  }),
  figure(`GDR${gate} resistance`, 'Ω', 30, () => {
    const bench = chipWith({}, TWO_RAILS).inject(`GDR${gate}`, 1e-3);
    return bench.run(READY).at(bench.v(`GDR${gate}`, `VCV${gate}`)) / 1e-3;
  }),
];

/** With its sinks at 6 V the die heads for 175 °C, and it cools once they are off. */
const heating = (ambient: number) =>
  chipWith(allSinks(6), { ambient, values: { thermalTimeConstant: 0.1 } });

function thermalResistance(chip: string) {
  const bench = chipWith({}, { chip, values: { thermalTimeConstant: 1e-3 } });
  const run = bench.run(0.02);
  const watts = ['VLED', 'VCV2', ...SINKS].map(
    (pin) => run.at(bench.v(pin)) * run.at(bench.i(pin)),
  );
  return (run.at(die(bench)) - 25) / watts.reduce((total, each) => total + each);
}

testFigures('InnoMux', [
  figure('BP voltage', 'V', 5, () => steady(v('BP'))),
  figure('BP current', 'A', 18e-3, () => steady(i('VCV2'))),
  figure('BP current in standby', 'A', 6e-3, () => steady(i('VCV2'), { LEDEN: 0 })),
  figure('BP undervoltage', 'V', 4.4, () =>
    atEvent(chipWith({ BP: sweep(5, 4) }), v('BP'), 'uvlo'),
  ),
  figure('Lowest VCV2 that supplies 30 mA to BP', 'V', 8, () => lowestCv2({}, 18e-3)),
  figure('The same in standby', 'V', 5.8, () => lowestCv2({ LEDEN: 0 }, 6e-3)),
  figure('Lowest VLED', 'V', 15, () =>
    atCrossing(chipWith({ VLED: sweep(20, 10), LEDEN: 0 }), v('VLED'), REQUESTED),
  ),

  ...['FB1', 'FB2', 'FB3'].map((pin) =>
    figure(
      `${pin} at which a pulse is asked for${pin === 'FB3' ? ', CTRL at its cap' : ''}`,
      'V',
      REFERENCE,
      () =>
        atCrossing(
          chipWith({ [pin]: sweep(1.25, 1.15), ...allSinks(0.4) }, TWO_RAILS),
          v(pin),
          REQUESTED,
        ),
      0.002,
    ),
  ),
  ...shunt('VCV1', 'FB1', 20e-3),
  ...shunt('VLED', 'FB3', 10e-3),
  ...gateDrive(1),
  ...gateDrive(2),

  figure('REQ before the chip takes control', 'V', { max: 0.3025 }, () =>
    steady(v('REQ'), { FB1: 0 }),
  ),
  figure('REQ in the measurement window', 'V', { min: 0.3025, max: 0.605 }, () =>
    steady(v('REQ'), { FB1: pulse(0, 1.22, READY - 5e-6) }),
  ),
  figure('REQ with no request', 'V', { min: 0.605, max: 1.21 }, () => steady(v('REQ'))),
  figure('REQ for a pulse', 'V', { min: 1.21, max: 2.42 }, () => steady(v('REQ'), { FB1: 1.2 })),
  figure('REQ for latch-off', 'V', { min: 2.42 }, () => steady(v('REQ'), {}, { ambient: 155 })),

  figure('CTRL current during the ramp', 'A', 1.25e-6, () => -steady(i('CTRL'), { CTRL: 0.5 })),
  figure('CTRL current limit', 'A', 10e-6, () => controlAmps(0.35)),
  figure('CTRL gain upwards', 'A/V', 8.25e-6, () => (controlAmps(0.2) - controlAmps(0.1)) / 0.1),
  figure('CTRL gain downwards, for each LED pulse', 'C/V', 0.4125e-9, () => {
    const [near, far] = [-0.1, -0.2].map((error) => controlAmps(error, switching(20e3)) / 20e3);
    return (near - far) / 0.1;
  }),

  figure('IS voltage', 'V', 1.5, () => steady(v('IS'))),
  figure('ICC current ÷ IS current', '', 666, () => -steady(i('ICC1')) / steady(i('IS'))),
  figure('Highest ICC current, 375 µA from IS', 'A', 0.24, () =>
    steady(i('ICC1'), {}, { ohms: { IS: 4e3 } }),
  ),
  figure('Lowest ICC current, ADIM at 0 V', 'A', 5e-3, () =>
    steady(i('ICC1'), { ADIM: 0 }, ANALOG),
  ),
  figure('ICC clamp, at 2 µA', 'V', 60, () => {
    const bench = chipWith({ ICC1: null, LEDEN: 0 }).inject('ICC1', pulse(0, 2e-6, 4e-3));
    return bench.run(READY).at(bench.v('ICC1'));
  }),
  figure('ICC clamp current, at 65 V', 'A', { min: 4e-6 }, () =>
    steady(i('ICC1'), { ICC1: pulse(1, 65, 4e-3), LEDEN: 0 }),
  ),

  ...['PWM', 'LEDEN'].map((pin) =>
    figure(`${pin} threshold`, 'V', { min: 1.5, max: 2.3 }, () =>
      atCrossing(chipWith({ [pin]: sweep(3.3, 0) }), v(pin), [i('ICC1'), 0.05, 'fall']),
    ),
  ),
  figure(
    'ADIM current while APWM is high',
    'A',
    { min: 17.5e-6, max: 21.5e-6 },
    () => -steady(i('ADIM'), { ADIM: 1 }, ANALOG),
  ),
  figure('String on-time from a 3 µs PWM pulse', 's', 3e-6, () => {
    const bench = chipWith({ PWM: pwm(10e3, 0.03) });
    return bench.run(READY + 1e-3).mean(bench.i('ICC1'), READY) / SINK_AMPS / 10e3;
  }),

  overvoltage('FB1', 1.12),
  overvoltage('FB2', 1.12),
  overvoltage('FB3', 1.2),
  overload('FB1', 0.9),
  overload('FB2', 0.9),
  overload('FB3', 0.99),
  figure('Low cycles that pass before an overload', '', 32, () => {
    const run = chipWith({ FB1: pulse(1.22, 1, READY - 1e-6), ...switching(25e3) }).run(0.01);
    return Math.floor((timeOf(run, 'overload') - READY) * 25e3);
  }),
  ...LIMITS.flatMap(([hertz, ohms, capacitors, farads]) => [
    figure(`CV1 power limit, ${ohms / 1e3} kΩ on PLIM1`, 'Hz', hertz, () =>
      powerLimit('FB1', { ohms: { PLIM1: ohms } }),
    ),
    figure(`CV2 power limit, ${capacitors}`, 'Hz', hertz, () => powerLimit('FB2', { farads })),
    figure(`LED power limit, ${ohms / 1e3} kΩ on PLIM2`, 'Hz', hertz, () =>
      powerLimit('FB3', { ohms: { PLIM2: ohms } }),
    ),
  ]),
  figure('Time allowed at twice the power limit', 's', { min: 10e-3 }, () => {
    const run = chipWith(switching(2 * 78e3)).run(0.03);
    return timeOf(run, 'power-limit') - READY;
  }),
  figure('ICC above the lowest that disables a string', 'V', { min: 8, max: 9 }, () =>
    atEvent(chipWith({ ICC2: sum(1, sweep(7, 10)) }), v('ICC2', 'ICC1'), 'led-short'),
  ),

  figure('Thermal protection', '°C', 142, () => atEvent(heating(25), die, 'over-temperature', 0.3)),
  figure('Thermal hysteresis', '°C', 67, () => {
    const [hot, cool] = (['over-temperature', 'recovered'] as const).map((kind) =>
      atEvent(heating(25), die, kind, 0.3),
    );
    return hot - cool;
  }),
  figure('Thermal latch-off', '°C', 150, () => {
    // What BP burns from a high VLED goes on heating the die after the outputs are off.
    const drives = { VLED: 100, VCV2: 0 };
    const bench = chipWith(drives, { ambient: 130, values: { thermalTimeConstant: 0.05 } });
    return atEvent(bench, die, 'latch-off', 0.1);
  }),
  figure('Junction to ambient, HSOP', '°C/W', 58, () => thermalResistance('imx101u')),
  figure('Junction to ambient, QFN', '°C/W', 69, () => thermalResistance('imx101j')),
]);
