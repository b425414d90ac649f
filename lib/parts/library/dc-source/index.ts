import { formatValue } from '../../../units';
import { afterResistance } from '../../kit/branches';
import { definePart } from '../../kit/definition';
import { line, plusSign, sourceSymbol } from '../../kit/symbol/shapes';
import { stepped } from '../../kit/stepped';

const symbol = sourceSymbol([...plusSign(0, -6, 3), line([-3, 6], [3, 6])]);

export const dcSource = definePart({
  id: 'dc-source',
  name: 'DC source',
  description: 'A steady voltage behind a resistance.',
  category: 'Sources and loads',
  keywords: ['voltage', 'supply', 'battery'],
  prefix: 'V',
  simulationOnly: true,
  params: {
    voltage: { label: 'Voltage', unit: 'V', default: 12, steppable: true },
    resistance: { label: 'Source resistance', unit: 'Ω', default: 0, atLeast: 0 },
  },
  main: 'voltage',
  roles: ({ voltage, resistance }) => ({
    source: { shape: 'dc', plus: '+', minus: '-', voltage, ohms: resistance },
  }),
  symbol: () => symbol,
  caption: ({ voltage }) => [formatValue(voltage, 'V', 4)],
  model(model) {
    const inner = afterResistance(model, 'r', model.pin('+'), model.values.resistance);
    model.voltageSource(
      'v',
      inner,
      model.pin('-'),
      stepped([model.steps('voltage')], (volts) => volts),
    );
  },
});
