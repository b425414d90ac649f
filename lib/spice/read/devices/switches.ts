import { not, toSignal, type Condition, type Value } from '../../../solver/language';
import { exceeds, less, over, plus, select, times } from '../../expression/algebra';
import { apply, table } from '../../expression/functions';
import type { Device } from './device';
import { expectNothing, wordsOf } from '../statements/fields';
import type { Parameters } from '../context/parameters';

/** The logarithm of the resistance follows a cubic from the one level to the other. */
function smoothSiemens(control: Value, levels: [number, number], ohms: [number, number]): Value {
  const x = table(control, [levels[0], 0, levels[1], 1]);
  const eased = times(x, x, less(3, times(x, 2)));
  return apply('exp', plus(-Math.log(ohms[0]), times(eased, Math.log(ohms[0] / ohms[1]))));
}

function isClosed(control: Value, level: number, band: number, startsOn: boolean): Condition {
  if (band === 0) return exceeds(control, level);
  // A comparator starts false, so a switch that starts closed watches for its opening.
  const sign = startsOn ? -1 : 1;
  const of = toSignal(times(control, sign));
  const passed: Condition = {
    is: 'above',
    of,
    rise: sign * level + band,
    fall: sign * level - band,
  };
  return startsOn ? not(passed) : passed;
}

function siemensOf(device: Device, control: Value, model: Parameters, isPspice: boolean): Value {
  const [on, off] = [model.get('von', 'ion'), model.get('voff', 'ioff')];
  const [level, band] = [model.get('vt', 'it'), model.get('vh', 'ih')];
  const ohms: [number, number] = [
    model.positive('roff', isPspice ? 1e6 : 1e12),
    model.positive('ron', 1),
  ];
  if ((level ?? band) === undefined && (isPspice || (on ?? off) !== undefined)) {
    const fullyOn = on ?? (device.letter === 's' ? 1 : 1e-3);
    return smoothSiemens(control, [off ?? 0, fullyOn], ohms);
  }
  const [middle, half] = [level ?? 0, band ?? 0];
  if (half < 0) {
    device.assembly.report.warn('As in LTspice, a negative hysteresis makes a smooth switch.');
    return smoothSiemens(control, [middle + half, middle - half], ohms);
  }
  const closed = isClosed(control, middle, half, device.flags.has('on'));
  return select(closed, over(1, ohms[1]), over(1, ohms[0]));
}

export function controlledSwitch(device: Device, by: 'voltage' | 'current'): void {
  const [first, second] = device.ends();
  const control = by === 'voltage' ? device.control() : device.sensed();
  const types = by === 'voltage' ? ['sw', 'vswitch'] : ['csw', 'iswitch'];
  const { parameters, type } = device.model(device.word('model'), types);
  expectNothing(wordsOf(device.fields().head));
  parameters.refuse('lser vser ilimit oneway td');
  const siemens = siemensOf(device, control, parameters, type === types[1]);
  device.source(
    'current',
    first,
    second,
    times(siemens, device.across(first, second)),
    device.path,
  );
}
