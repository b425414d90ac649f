import { curve, scale, sum, voltage } from '../../../solver/language';
import { formatValue } from '../../../units';
import { OPEN_OHMS } from '../../kit/branches';
import { definePart } from '../../kit/definition';
import { arrow, sourceSymbol } from '../../kit/symbol/shapes';
import { stepped } from '../../kit/stepped';

const symbol = sourceSymbol(arrow([0, -8], [0, 8], 7));
const KNEE = 0.9;
const HIGHEST = 1.1;

export const load = definePart({
  id: 'load',
  name: 'Load',
  description:
    'Draws its current above 90 % of the rail voltage. Below that it is a resistor, so that a rail can start into it.',
  category: 'Sources and loads',
  keywords: ['current', 'sink', 'electronic load'],
  prefix: 'I',
  simulationOnly: true,
  params: {
    current: {
      label: 'Current',
      unit: 'A',
      default: 1,
      atLeast: 0,
      steppable: true,
      slider: { role: 'load', from: 0 },
    },
    voltage: { label: 'Rail voltage', unit: 'V', default: 5, above: 0 },
  },
  main: 'current',
  roles: ({ voltage }) => ({ load: { plus: '+', minus: '-', volts: voltage, param: 'current' } }),
  symbol: () => symbol,
  caption: ({ current }) => [formatValue(current, 'A')],
  derived: ({ self }, values) => [
    {
      label: 'Power at the rail voltage',
      unit: 'W',
      value: values.current * values.voltage,
      inverse: { ref: self.ref, param: 'current', solve: (watts) => watts / values.voltage },
    },
  ],
  operatingLimits({ voltage }, values) {
    const rail = { unit: 'V', signal: voltage('+', '-') };
    const floor = {
      ...rail,
      side: 'floor',
      limit: KNEE * values.voltage,
      source: '90 % of its rail voltage',
    } as const;
    return [
      {
        ...floor,
        rule: 'rail-low',
        severity: 'error',
        quantity: 'voltage',
        reading: 'avg',
        remedy:
          'It does not get its current. Check the set point of the rail, and that the supply has the power.',
      },
      {
        ...floor,
        rule: 'rail-dip',
        severity: 'warning',
        quantity: 'lowest voltage',
        reading: 'min',
        remedy: 'Its rail sags between pulses. Give the rail more capacitance, or a quicker loop.',
      },
      {
        ...rail,
        rule: 'rail-high',
        severity: 'warning',
        quantity: 'voltage',
        reading: 'avg',
        side: 'ceiling',
        limit: HIGHEST * values.voltage,
        source: '110 % of its rail voltage',
        remedy:
          'Check the set point of the rail, or give the load the rail voltage that it is meant for.',
      },
    ];
  },
  model({ pin, values, steps, currentSource }) {
    const volts = voltage(pin('+'), pin('-'));
    const knee = KNEE * values.voltage;
    const share = curve(volts, [[knee, 1]], { slopeBelow: 1 / knee });
    const drawn = stepped([steps('current')], (amps) => scale(share, amps));
    currentSource('i', pin('+'), pin('-'), sum(drawn, scale(volts, 1 / OPEN_OHMS)));
  },
});
