import { curveAt } from '../../solver/functions';
import type { Point, Waveform } from '../../solver/language';
import { printNumber } from './names';

/** In SPICE every edge takes time. */
const EDGE_SECONDS = 1e-9;

const call = (name: string, values: readonly number[]): string =>
  `${name}(${values.map(printNumber).join(' ')})`;

function piecewise(given: readonly Point[], repeatFrom?: number): string {
  const points: Point[] = [];
  const withStart = [...given];
  if (repeatFrom !== undefined && !given.some(([at]) => at === repeatFrom)) {
    const value = curveAt({ points: given, slopeBelow: 0, slopeAbove: 0 }, repeatFrom);
    withStart.splice(
      given.findIndex(([at]) => at > repeatFrom),
      0,
      [repeatFrom, value],
    );
  }
  withStart.forEach(([at, value], index) => {
    const [last, next] = [
      points.at(-1)?.[0] ?? -Infinity,
      withStart.at(index + 1)?.[0] ?? Infinity,
    ];
    if (at > last) points.push([at, value]);
    else if (next > last) points.push([last + Math.min(EDGE_SECONDS, (next - last) / 100), value]);
  });
  const repeat = repeatFrom === undefined ? '' : ` r=${printNumber(repeatFrom)}`;
  return call('PWL', points.flat()) + repeat;
}

function pulse(shape: Extract<Waveform, { shape: 'pulse' }>): string {
  const { low, high, delay, rise, fall, width, period, cycles = Infinity } = shape;
  const corners: Point[] = [
    [delay, low],
    [delay + rise, high],
    [delay + rise + width, high],
    [delay + rise + width + fall, low],
  ];
  const rest = period - width - (rise + fall) / 2;
  if (width + rise + fall === 0) return printNumber(low);
  if (width === Infinity || rest <= 0) return piecewise(corners.slice(0, 2));
  if (period === Infinity) return piecewise(corners);
  const edge = Math.min(EDGE_SECONDS, (period - rest) / 100, rest / 100);
  const [up, down] = [rise || edge, fall || edge];
  // The area stays as it is. ngspice reads a width of 0 as for ever.
  const top = Math.max(period - rest - (up + down) / 2, edge / 100);
  const excess = Math.max(up + top + down - period, 0);
  const [first, second] = up > down ? [up - excess, down] : [up, down - excess];
  const count = cycles < Infinity ? [cycles] : [];
  return call('PULSE', [low, high, delay, first, second, top, period, ...count]);
}

/** What follows the nodes of a `V` element. */
export function printWaveform(wave: Waveform): string {
  switch (wave.shape) {
    case 'pulse':
      return pulse(wave);
    case 'piecewise':
      return piecewise(wave.points, wave.repeatFrom);
    case 'sine': {
      const degrees = (wave.phase * 180) / Math.PI;
      return call('SIN', [
        0,
        wave.amplitude,
        wave.hertz || 1e-30,
        wave.delay,
        wave.damping,
        degrees,
      ]);
    }
    case 'approach':
      // A delay of 0 would be read as one step, and the decay is put off for good.
      return call('EXP', [0, wave.amplitude, wave.delay || 1e-18, wave.seconds, 1e9, 1]);
  }
}
