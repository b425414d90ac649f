import { scale, wave } from '../../../solver/language';
import { formatValue } from '../../../units';
import { afterResistance } from '../../kit/branches';
import { definePart } from '../../kit/definition';
import { arc, sourceSymbol } from '../../kit/symbol/shapes';
import { stepped } from '../../kit/stepped';

const symbol = sourceSymbol(
  [arc([-8, 0], [-4, -3.5], [0, 0]), arc([0, 0], [4, 3.5], [8, 0])],
  ['L', 'N'],
);

export const mains = definePart({
  id: 'mains',
  name: 'Mains',
  description: 'A sine voltage behind the resistance of the line.',
  category: 'Sources and loads',
  keywords: ['ac', 'sine', 'line', 'source'],
  prefix: 'V',
  simulationOnly: true,
  params: {
    voltage: {
      label: 'Voltage (RMS)',
      unit: 'V',
      default: 230,
      atLeast: 0,
      steppable: true,
      slider: { role: 'mains', from: 60, to: 300 },
    },
    lowest: { label: 'Lowest voltage (RMS)', unit: 'V', default: 90, above: 0, group: 'Range' },
    highest: { label: 'Highest voltage (RMS)', unit: 'V', default: 265, above: 0, group: 'Range' },
    frequency: { label: 'Frequency', unit: 'Hz', default: 50, above: 0, atMost: 1e8 },
    resistance: { label: 'Line resistance', unit: 'Ω', default: 2, atLeast: 0 },
    phase: { label: 'Phase at the start', unit: '°', default: 0 },
  },
  main: 'voltage',
  roles: ({ voltage, frequency, resistance, lowest, highest }) => ({
    source: {
      shape: 'mains',
      plus: 'L',
      minus: 'N',
      voltage,
      frequency,
      ohms: resistance,
      lowest: Math.min(voltage, lowest, highest),
      highest: Math.max(voltage, lowest, highest),
    },
  }),
  symbol: () => symbol,
  caption: ({ voltage, frequency }) => [formatValue(voltage, 'V'), formatValue(frequency, 'Hz')],
  model(model) {
    const { frequency, resistance, phase } = model.values;
    const oneVoltRms = wave({
      shape: 'sine',
      amplitude: Math.SQRT2,
      hertz: frequency,
      delay: 0,
      damping: 0,
      phase: (phase * Math.PI) / 180,
    });
    const inner = afterResistance(model, 'r', model.pin('L'), resistance);
    model.voltageSource(
      'v',
      inner,
      model.pin('N'),
      stepped([model.steps('voltage')], (rms) => scale(oneVoltRms, rms)),
    );
  },
});
