import { formatValue } from '../../../units';
import { resistorParams } from '../../kit/board-params';
import { definePart } from '../../kit/definition';
import { rated } from '../../kit/limits';
import { asDrawnIn, resistorMisfit } from '../../kit/packages';
import { NUMBERED_ENDS, twoPinSymbol, zigzag } from '../../kit/symbol/shapes';

const symbol = twoPinSymbol({ ...NUMBERED_ENDS, shapes: [zigzag()], halfLength: 12, halfWidth: 5 });

export const resistor = definePart({
  id: 'resistor',
  name: 'Resistor',
  description: 'A linear resistor.',
  category: 'Passives',
  prefix: 'R',
  params: resistorParams,
  main: 'resistance',
  packaging: (values) => ({ pinouts: asDrawnIn('resistor'), misfit: resistorMisfit(values) }),
  roles: ({ resistance }) => ({ resistor: { ends: ['1', '2'], ohms: resistance } }),
  symbol: () => symbol,
  caption: ({ resistance }) => [formatValue(resistance, 'Ω', 4)],
  limits: ({ voltage, power }, values) => [
    ...rated(values, 'ratedPower', {
      quantity: 'power',
      reading: 'avg',
      signal: power,
      derating: 'resistor',
    }),
    ...rated(values, 'ratedVoltage', {
      quantity: 'voltage',
      reading: 'peak',
      signal: voltage('1', '2'),
    }),
  ],
  model(model) {
    // A 0 Ω link keeps a trace of resistance, so that two in parallel share their current.
    model.resistor('r', model.pin('1'), model.pin('2'), model.values.resistance || 1e-6);
  },
});
