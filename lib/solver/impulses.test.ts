// Each circuit has a mode that is over in far less than a tick. Charge and flux are conserved across
// it, and the energy that it costs belongs to the resistances that it flows through.
import { expect, test } from 'vitest';
import {
  choose,
  current,
  during,
  multiply,
  never,
  scale,
  sum,
  voltage,
  type Element,
} from './language';
import { C, D, I, K, L, pulse, R, ramps, S, V } from './testing/elements';
import { at, expectNear, onBothEngines, over } from './testing/runs';

const [EDGE, STOP] = [1e-6, 1e-3];
const JUST_AFTER = EDGE + 1e-9;
const closes = during(EDGE, Infinity);
const opens = during(0, EDGE);

const joulesIn = ({ id, plus, minus }: Element) =>
  over('integ', multiply(voltage(plus, minus), current(id)), EDGE / 2, JUST_AFTER);

onBothEngines(({ measure, run }) => {
  test('a shorted capacitor heats each resistance in its loop by its share', () => {
    const [farads, volts] = [100e-12, 400];
    const parts = [S('S1', 'a', 'b', closes, { on: 0.03, off: 1e15 }), R('R1', 'b', '0', 0.01)];
    const circuit = [C('C1', 'a', '0', farads, volts), ...parts];
    const stored = (farads * volts ** 2) / 2;
    const found = measure(circuit, STOP, [
      ...parts.map(joulesIn),
      over('integ', current('R1')),
      over('rms', current('R1')),
    ]);
    const rms = Math.sqrt(stored / 0.04 / STOP);
    expectNear(found, [0.75 * stored, 0.25 * stored, farads * volts, rms], 0.01);
    expectNear(measure(circuit, STOP, [over('max', current('R1'))]), [volts / 0.04], 0.02);
  });

  test('a cut inductor heats the open switch, and the audit names that switch', () => {
    const gap = S('S1', 'a', '0', opens, { on: 1e-6, off: 1e6 });
    const circuit = [L('L1', '0', 'a', 1e-6, 2), gap];
    const found = measure(circuit, STOP, [joulesIn(gap), over('max', voltage('a'))]);
    expectNear(found, [(1e-6 * 2 ** 2) / 2, 2 * 1e6], 0.01);
    expect(run(circuit, STOP).audit().kicks).toMatchObject([{ part: 'S1' }]);
  });

  test.each([1e6, 1e9, 1e12])('flux passes to a stray behind a diode, with %d Ω off', (off) => {
    const [main, stray, amps] = [100e-6, 25e-6, 2];
    const gap = S('S1', 'a', '0', opens, { on: 1e-6, off });
    const circuit = [
      L('L1', '0', 'a', main, amps),
      gap,
      L('L2', 'a', 'b', stray),
      D('D1', 'b', 'c', { on: 1e-5, off: 1e12 }),
      V('V1', 'c', '0', 1),
    ];
    const lost = (((main * stray) / (main + stray)) * amps ** 2) / 2;
    const found = measure(circuit, STOP, [at(JUST_AFTER, current('L2')), joulesIn(gap)]);
    expectNear(found, [(amps * main) / (main + stray), lost], 0.01);
  });

  test('a flyback with no clamp loses only the energy of its leakage', () => {
    const [henries, amps, k, ratio] = [600e-6, 1, 0.98, 4];
    const gap = S('S1', 'drain', '0', opens, { on: 1e-6, off: 1e9 });
    const elements = [
      L('LP', '0', 'drain', henries, amps),
      L('LS', '0', 'anode', henries / ratio ** 2),
      gap,
      D('D1', 'anode', 'out'),
      V('V1', 'out', '0', 12),
    ];
    const found = measure({ elements, couplings: [K('LP', 'LS', k)] }, STOP, [
      at(JUST_AFTER, current('D1')),
      joulesIn(gap),
    ]);
    expectNear(found, [k * ratio * amps, ((1 - k ** 2) * henries * amps ** 2) / 2], 0.01);
  });

  test.each([
    [10e-12, 1e-3, 1e14],
    [1e-9, 1e-6, 1e11],
    [100e-12, 0, 1e12],
  ])('%d F held behind %d H drains only through its switch of %d Ω', (farads, henries, off) => {
    const lead = henries ? L('L1', 'a', 'b', henries) : R('R1', 'a', 'b', 1);
    const circuit = [C('C1', 'a', '0', farads, 10), lead, S('S1', 'b', '0', never, { on: 1, off })];
    expectNear(measure(circuit, 1, [at(1, voltage('a'))]), [10 * Math.exp(-1 / (off * farads))]);
  });

  test('charge passes through a capacitor and a diode when a switch closes', () => {
    const [source, coupling, store, volts] = [1e-9, 2e-9, 4e-9, 100];
    const circuit = [
      C('C1', 'a', '0', source, volts),
      S('S1', 'a', 'b', closes, { on: 1e-4, off: 1e12 }),
      C('C2', 'b', 'c', coupling),
      D('D1', 'c', 'd'),
      C('C3', 'd', '0', store),
    ];
    const coulombs = volts / (1 / source + 1 / coupling + 1 / store);
    const found = measure(circuit, STOP, [
      at(2 * EDGE, voltage('d')),
      over('integ', current('D1'), 0, 2 * EDGE),
    ]);
    expectNear(found, [coulombs / store, coulombs], 0.005);
  });

  test.each([
    ['a list of points', ramps([0, 10], [EDGE, 10], [EDGE, 20])],
    ['a pulse', sum(10, pulse(10, { delay: EDGE }))],
    ['a choice', choose(closes, 20, 10)],
  ])('a source that steps across a capacitor, by %s, gives it its charge', (_, volts) => {
    const capacitor = C('C1', 'a', '0', 1e-6, 10);
    const circuit = [V('V1', 'a', '0', volts), capacitor];
    const found = measure(circuit, STOP, [over('integ', current('V1')), joulesIn(capacitor)]);
    expectNear(found, [-1e-6 * (20 - 10), (1e-6 * (20 ** 2 - 10 ** 2)) / 2], 0.005);
    expect(run(circuit, STOP).audit().energyError).toBeLessThan(0.005);
  });

  test('a current that steps through an inductor gives it its flux', () => {
    const circuit = [I('I1', '0', 'a', choose(closes, 2, 0)), L('L1', 'a', '0', 1e-3)];
    expectNear(measure(circuit, STOP, [over('integ', voltage('a'))]), [1e-3 * 2], 0.005);
  });

  test('the audit names a capacitor that an ideal amplifier charges in no time', () => {
    const circuit = [
      V('V1', 'in', '0', choose(closes, 1, 0)),
      R('R1', 'in', '0', 1e3),
      V('E1', 'out', '0', scale(voltage('in'), 10)),
      C('C1', 'out', '0', 1e-6),
    ];
    const { energyError, missing } = run(circuit, STOP).audit();
    expect(energyError).toBeGreaterThan(0.9);
    expect(missing[0].part).toBe('C1');
    expectNear([Math.abs(missing[0].joules)], [(1e-6 * 10 ** 2) / 2], 0.01);
  });
});
