import { definePart } from '../../kit/definition';
import { line, plusSign, sourceSymbol } from '../../kit/symbol/shapes';

const symbol = sourceSymbol([...plusSign(0, -6, 2.5), line([-5, 4], [-2.5, 1], [2.5, 7], [5, 4])]);

export const loopProbe = definePart({
  id: 'loop-probe',
  name: 'Loop probe',
  description:
    'A wire in which loop gain is measured. Put it where a low impedance drives a high one, with + towards the high one.',
  category: 'Sources and loads',
  keywords: ['bode', 'injection', 'stability', 'phase margin'],
  prefix: 'LP',
  simulationOnly: true,
  joinsPins: true,
  params: {
    amplitude: { label: 'Injected amplitude', unit: 'V', default: 5e-3, above: 0 },
  },
  main: 'amplitude',
  symbol: () => symbol,
  caption: () => [],
  model(model) {
    model.voltageSource('v', model.pin('+'), model.pin('-'), 0);
  },
});
