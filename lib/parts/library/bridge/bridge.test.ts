import { test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { mains } from '../mains';
import { bridge } from '.';

test('it rectifies both half waves, less two drops', () => {
  const bench = new Bench(bridge, { values: { atCurrent: 0 }, pins: { '-': 'GND' } }).resistor(
    '+',
    'GND',
    1000,
  );
  bench.add('V1', mains, { values: { voltage: 12, resistance: 0 }, pins: { L: 'AC1', N: 'AC2' } });
  const run = bench.run(20e-3);
  const [peak, drop] = [12 * Math.SQRT2, 2 * 0.9];
  for (const crest of [5e-3, 15e-3]) expectNear(run.at(bench.v('+'), crest), peak - drop);
  const start = Math.asin(drop / peak);
  expectNear(
    run.mean(bench.v('+')),
    (2 * peak * Math.cos(start) - drop * (Math.PI - 2 * start)) / Math.PI,
  );
});
