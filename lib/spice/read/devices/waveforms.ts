import {
  choose,
  during,
  time,
  wave,
  type Point,
  type Value,
  type Waveform,
} from '../../../solver/language';
import { plus, times } from '../../expression/algebra';
import { apply, pairs } from '../../expression/functions';
import { Refusal } from '../../common/refusal';
import type { Transient } from '../context/assembly';
import type { Device } from './device';
import type { Parameters } from '../context/parameters';

/** A source through time, and what it gives at the operating point. */
export interface Drive {
  readonly value: Value;
  readonly atRest: number;
}

interface Call {
  readonly device: Device;
  readonly words: readonly string[];
  readonly named: Parameters;
  readonly transient: Pick<Transient, 'step' | 'stop'>;
}

type Pulse = Extract<Waveform, { shape: 'pulse' }>;
const MOST_POINTS = 1_000_000;
const radians = (degrees: number): number => (degrees * Math.PI) / 180;

function numbersOf({ device, words }: Call, name: string, most: number): (number | undefined)[] {
  if (words.length < 2 || words.length > most) {
    throw new Refusal(`${name} takes from 2 to ${most} values, not ${words.length}.`);
  }
  return words.map((word) => device.scope.number(word));
}

/** A pulse that is longer than its period is cut off there. */
function cutPulse({ low, high, delay, rise, fall, width, period }: Pulse): Waveform {
  const corners: Point[] = [
    [0, low],
    [rise, high],
    [rise + Math.min(width, period), high],
    [rise + Math.min(width, period) + fall, low],
  ];
  const kept = corners.filter(([at]) => at < period);
  const [[t0, v0], [t1, v1]] = [kept[kept.length - 1], corners[kept.length]];
  kept.push([period, v0 + ((v1 - v0) * (period - t0)) / (t1 - t0)]);
  return { shape: 'piecewise', points: kept.map(([t, v]) => [t + delay, v]), repeatFrom: delay };
}

function pulse(call: Call): Drive {
  const [low = 0, high = 0, delay = 0, ...timing] = numbersOf(call, 'PULSE', 8);
  if (timing.some((value = 0) => value < 0)) throw new Refusal('A time in PULSE is negative.');
  const [tr, tf, pw, per, cycles] = timing;
  const { report, dialect } = call.device.assembly;
  const { step } = call.transient;
  if (step === 0 && (!tr || !tf)) {
    report.warn('An edge of this PULSE has no length and .tran has no step, so it takes no time.');
  }
  const isSpike = pw === 0 && dialect === 'ltspice';
  if (pw === 0 && !isSpike) {
    report.warn('As in ngspice, a PULSE width of 0 lasts for ever. For a triangle, write 1p.');
  }
  const shape: Pulse = {
    shape: 'pulse',
    low,
    high,
    delay,
    rise: tr || step,
    fall: tf || step,
    width: isSpike ? 0 : pw || Infinity,
    period: per || Infinity,
    ...(cycles ? { cycles } : {}),
  };
  const excess = shape.rise + shape.width + shape.fall - shape.period;
  if (!(excess > shape.period * 1e-9)) {
    const width = excess > 0 ? Math.max(shape.width - excess, 0) : shape.width;
    return { value: wave({ ...shape, width }), atRest: low };
  }
  const cut = wave(cutPulse(shape));
  const value = cycles ? choose(during(delay + cycles * shape.period), low, cut) : cut;
  return { value, atRest: low };
}

function sine(call: Call): Drive {
  const [offset = 0, amplitude = 0, given, delay = 0, damping = 0, degrees = 0, cycles] = numbersOf(
    call,
    'SIN',
    7,
  );
  const [hertz, phase] = [given || 1 / call.transient.stop, radians(degrees)];
  const at = (turns: number): number =>
    amplitude * Math.exp((-damping * turns) / hertz) * Math.sin(2 * Math.PI * turns + phase);
  const swing = amplitude && wave({ shape: 'sine', amplitude, hertz, delay, damping, phase });
  const limited = cycles ? choose(during(delay + cycles / hertz), at(cycles), swing) : swing;
  return { value: plus(offset, limited), atRest: offset + at(0) };
}

function exponential(call: Call): Drive {
  const [low = 0, high = 0, td1, tau1, td2, tau2] = numbersOf(call, 'EXP', 6);
  const { step } = call.transient;
  const approach = (amplitude: number, delay: number, seconds = 0): Value => {
    if (!((seconds || step) > 0)) throw new Refusal('EXP needs time constants above 0.');
    return wave({ shape: 'approach', amplitude, delay, seconds: seconds || step });
  };
  // As in ngspice, a time of 0 stands for the time step.
  const start = td1 || step;
  const end = td2 || (step > 0 ? start + step : Infinity);
  const decay = end < Infinity ? approach(low - high, Math.max(end, start), tau2) : 0;
  return { value: plus(low, approach(high - low, start, tau1), decay), atRest: low };
}

function modulated(call: Call): Drive {
  const [offset = 0, amplitude = 0, carrier, index = 0, signal] = numbersOf(call, 'SFFM', 5);
  const angle = (hertz = 0): Value => times(time, 2 * Math.PI * (hertz || 1 / call.transient.stop));
  const phase = plus(angle(carrier), times(apply('sin', angle(signal)), index));
  call.device.assembly.usesTime = true;
  return { value: plus(offset, times(apply('sin', phase), amplitude)), atRest: offset };
}

/** Reads the points of PWL, with LTspice's `+1u` and `repeat for 3 … endrepeat`. */
function pointsOf({ device, words }: Call): { points: Point[]; repeatFrom?: number } {
  const flat: number[] = [];
  let repeat: { start: number; origin: number; count: number } | undefined;
  for (let index = 0; index < words.length; index++) {
    const word = words[index].toLowerCase();
    const last = flat.at(-2) ?? 0;
    if (word === 'repeat') {
      const isEndless = words[++index]?.toLowerCase() === 'forever';
      const count = isEndless ? Infinity : device.scope.number(words[++index] ?? '');
      repeat = { start: flat.length, origin: last, count };
    } else if (word === 'endrepeat' && repeat) {
      const [span, cycle] = [last - repeat.origin, flat.slice(repeat.start)];
      if (!(span > 0)) throw new Refusal('What PWL repeats takes no time.');
      if (repeat.count === Infinity) return { points: pairs(flat), repeatFrom: repeat.origin };
      if (flat.length + repeat.count * cycle.length > MOST_POINTS) {
        throw new Refusal('PWL repeats too often.');
      }
      for (let turn = 1; turn < repeat.count; turn++) {
        for (const [t, v] of pairs(cycle))
          flat.push(Math.max(t + turn * span, flat.at(-2) ?? 0), v);
      }
      repeat = undefined;
    } else {
      const origin = flat.length % 2 ? 0 : word.startsWith('+') ? last : (repeat?.origin ?? 0);
      flat.push(origin + device.scope.number(word));
    }
  }
  if (repeat) throw new Refusal('PWL has a "repeat" with no "endrepeat".');
  if (flat.length % 2 || flat.length === 0) throw new Refusal('PWL needs pairs of time and value.');
  return { points: pairs(flat) };
}

function piecewise(call: Call): Drive {
  call.named.refuse('time_scale_factor value_scale_factor');
  if (call.named.text('file')) throw new Refusal('PWL from a file is not modelled.');
  const read = pointsOf(call);
  const delay = call.named.get('td') ?? 0;
  const points = read.points.map(([t, v]): Point => [t + delay, v]);
  const backwards = points.find(([t], index) => index > 0 && t < points[index - 1][0]);
  if (backwards) throw new Refusal(`The times of PWL go backwards at ${backwards[0] - delay} s.`);
  const from = (call.named.get('r') ?? read.repeatFrom ?? -1) + delay;
  const repeats = from >= delay;
  if (repeats && from >= points[points.length - 1][0]) {
    throw new Refusal('R= must come before the last point of PWL.');
  }
  if (repeats && from < points[0][0]) points.unshift([from, points[0][1]]);
  const value = wave({ shape: 'piecewise', points, ...(repeats && { repeatFrom: from }) });
  return { value, atRest: points[0][1] };
}

export const WAVEFORMS: ReadonlyMap<string, (call: Call) => Drive> = new Map([
  ['pulse', pulse],
  ['sin', sine],
  ['sine', sine],
  ['exp', exponential],
  ['sffm', modulated],
  ['pwl', piecewise],
]);
