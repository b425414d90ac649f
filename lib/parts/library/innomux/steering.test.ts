import { expect, test } from 'vitest';
import { levelOf } from '../../kit/build';
import { expectNear } from '../../testing/near';
import { pulse } from '../../testing/stimuli';
import { allSinks, chipWith, READY, REFERENCE, switching, type Drives } from './testing/bench';

const LOW = 1.205;
const PERIOD = 20e-6;
const after = (microseconds: number) => READY + microseconds * 1e-6;
const high = (from: number, to: number) => pulse(0, 3.3, after(from), after(to));

const twoRails = (drives: Drives) =>
  chipWith({ ...allSinks(0.4), ...drives }, { chip: 'imx111u' })
    .capacitor('CDR1', 'GDR1', 100e-9)
    .capacitor('CDR2', 'GDR2', 100e-9);

test.each<[Drives, string]>([
  [{ FB1: LOW }, '111111'],
  [{ FB2: LOW }, '222222'],
  [{ FB3: LOW }, 'LLLLLL'],
  [{ FB1: LOW, FB3: LOW }, '1L1L1L'],
  [{ FB1: LOW, FB2: LOW }, '121212'],
  [{ FB1: LOW, FB2: LOW, FB3: LOW }, '12L12L'],
])('with %o the gates serve %s', (drives, order) => {
  const bench = twoRails({ ...drives, ...switching(1 / PERIOD) });
  const run = bench.run(READY + 6 * PERIOD);
  const served = Array.from(order, (_, cycle) => {
    const delivering = READY + cycle * PERIOD + 3e-6;
    const open = [1, 2].filter((n) => run.at(bench.v(`GDR${n}`, `VCV${n}`), delivering) > 4);
    return open.join('') || 'L';
  });
  expect(served.join('')).toBe(order);
});

test('a request stands until ACK has pulsed and SR has then risen', () => {
  const asking = { FB1: pulse(LOW, 1.22, after(1)), FWC: high(2.2, 4) };
  const released = (drives: Drives) => {
    const bench = twoRails({ ...asking, ...drives });
    return bench.run(after(20)).when(bench.v('REQ'), REFERENCE, 'fall');
  };
  expect(released({ ACK: high(2, 2.2), SR: high(4.1, 8) })).toBeCloseTo(after(4.1), 8);
  expect(released({ SR: high(4.1, 8) })).toBeNull();
  expect(released({ ACK: high(2, 2.2) })).toBeNull();
});

test.each([
  ['FB1', 'may come while a CV pulse is still delivered', 6],
  ['FB3', 'waits until an LED pulse has emptied the transformer', 12.15],
])('with %s low, the next request %s', (pin, _, microseconds) => {
  const bench = twoRails({ [pin]: LOW, ACK: high(2, 2.2), FWC: high(2.2, 4), SR: high(4, 12) });
  const again = bench.run(after(20)).when(bench.v('REQ'), REFERENCE, 'rise', 'last');
  expect(again).toBeCloseTo(after(microseconds), 8);
});

test('the readouts show which output has a pulse, and its rate against its limit', () => {
  const bench = twoRails({ FB1: LOW, FB3: LOW, ...switching(1 / PERIOD) });
  const run = bench.run(READY + 10e-3);
  const [cv1, cv2, led] = bench.readouts.pulses!;
  expect([cv1, cv2, led].map(({ feeding }) => run.at(levelOf(feeding), after(3)))).toEqual([
    1, 0, 0,
  ]);
  for (const { rate } of [cv1, led]) expectNear(run.mean(rate, READY + 8e-3), 0.5 / PERIOD, 0.01);
  expect(run.at(cv2.rate)).toBe(0);
  expect([cv1, cv2, led].map(({ limit }) => run.at(limit!))).toEqual([78e3, 30e3, 78e3]);
});

test('CTRL holds while no string is on', () => {
  const bench = chipWith({ PWM: pulse(3.3, 0, after(200)), ...switching(1 / PERIOD) });
  const run = bench.run(READY + 5e-3);
  const held = run.at(bench.v('CTRL'), after(210));
  // Ten pulses, each at the full 0.3 V of error, from 3 nF.
  expectNear(REFERENCE - held, (10 * 0.3 * 0.4125e-9) / 3e-9, 0.01);
  expectNear(run.at(bench.v('CTRL')), held, 0.005);
});
