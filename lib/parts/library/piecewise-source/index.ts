import { wave } from '../../../solver/language';
import { afterResistance } from '../../kit/branches';
import { definePart } from '../../kit/definition';
import { line, plusSign, sourceSymbol } from '../../kit/symbol/shapes';
import { readPoints } from './points';

const symbol = sourceSymbol([
  line([-8, 6], [-4, 6], [1, -1], [5, -1], [8, 3]),
  ...plusSign(0, -7.5, 2),
]);

export const piecewiseSource = definePart({
  id: 'piecewise-source',
  name: 'Piecewise source',
  description: 'A voltage that runs in straight lines through points. Two at one time make a step.',
  category: 'Sources and loads',
  keywords: ['pwl', 'ramp', 'voltage'],
  prefix: 'V',
  simulationOnly: true,
  params: {
    points: {
      type: 'text',
      label: 'Times and voltages',
      default: '0 0, 10m 5',
      check(text) {
        const points = readPoints(text);
        return points.ok ? undefined : points.message;
      },
    },
    repeat: { type: 'text', label: 'Repeat', default: 'no', choices: ['no', 'yes'] },
    resistance: { label: 'Source resistance', unit: 'Ω', default: 0, atLeast: 0 },
  },
  main: 'points',
  roles({ points: text, repeat, resistance }) {
    const points = readPoints(text);
    const held = !points.ok || repeat === 'yes' ? undefined : points.value.at(-1)?.[1];
    return { source: { shape: 'piecewise', plus: '+', minus: '-', ohms: resistance, held } };
  },
  symbol: () => symbol,
  caption: () => ['PWL'],
  model(model) {
    const read = readPoints(model.values.points);
    if (!read.ok) throw new Error(read.message);
    const points = read.value;
    const [first, last] = [points[0][0], points[points.length - 1][0]];
    const repeatFrom = model.values.repeat === 'yes' && last > first ? first : undefined;
    const inner = afterResistance(model, 'r', model.pin('+'), model.values.resistance);
    model.voltageSource(
      'v',
      inner,
      model.pin('-'),
      wave({ shape: 'piecewise', points, repeatFrom }),
    );
  },
});
