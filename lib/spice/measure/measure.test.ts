import { describe, expect, test } from 'vitest';
import { current, voltage } from '../../solver/language';
import { failure, success, unwrap } from '../../units/result';
import { measurementsFor, measureResults, parseMeasure, type ProbeResolver } from '.';

const resolve: ProbeResolver = ({ quantity, names }) => {
  if (names[0] === 'nowhere') return failure('There is no net "nowhere".');
  return success(quantity === 'v' ? voltage(names[0], names[1]) : current(names[0]));
};

const read = (text: string) => unwrap(parseMeasure(text, resolve));

describe('a measurement', () => {
  test('takes a window, in any letter case and with any spacing', () => {
    expect(read('ILed AVG I(DS1) FROM = 100m to 150ms')).toEqual({
      kind: 'avg',
      name: 'iled',
      signal: current('DS1'),
      from: 0.1,
      to: 0.15,
    });
  });

  test.each(['+12V', '/ctl/EN', 'Net-(R2-Pad2)', 'U1.FF'])('probes the net %s', (net) => {
    expect(read(`x find v(${net}) at=1u`)).toMatchObject({ signal: voltage(net), at: 1e-6 });
  });

  test('finds one signal when another crosses a level', () => {
    expect(read('x find i(L1) when v(a,b)=-2.5 fall=last td=1m')).toEqual({
      kind: 'when',
      name: 'x',
      signal: voltage('a', 'b'),
      level: -2.5,
      edge: 'fall',
      count: 'last',
      from: 1e-3,
      report: current('L1'),
    });
  });

  test('computes intervals and formulas from what the solver took', () => {
    const measures = [
      'tr trig v(a) val=1 rise=1 targ v(a) val=9 rise=1',
      "hertz param='0.35/tr'",
      'never when v(a)=99',
      'lost param never*2',
    ].map(read);
    const [trig, targ, never] = measurementsFor(measures).map(({ name }) => name);
    expect(measureResults(measures, { [trig]: 1, [targ]: 1.5, [never]: null })).toEqual({
      tr: 0.5,
      hertz: 0.7,
      never: null,
      lost: null,
    });
  });

  test.each([
    ['x avg v(nowhere)', 'nowhere'],
    ['avg v(a)', 'a name and then'],
    ['x find v(a)', 'at='],
    ['x avg v(a) from=2m to=1m', 'after from='],
    ['x when v(a)=1 rise=0', 'count from 1'],
    ['x max v(a) sideways', 'sideways'],
  ])('refuses "%s"', (text, words) => {
    expect(parseMeasure(text, resolve).message).toContain(words);
  });
});
