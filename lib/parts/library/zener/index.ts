import { curve, voltage } from '../../../solver/language';
import { formatValue } from '../../../units';
import { boardParams, pinNumbers, ratedPower, tolerance } from '../../kit/board-params';
import { OPEN_OHMS } from '../../kit/branches';
import { definePart } from '../../kit/definition';
import { DIODE_PINOUTS } from '../../kit/packages';
import { roleLimits } from '../../kit/role-limits';
import { diodeSymbol, line } from '../../kit/symbol/shapes';

const symbol = diodeSymbol(line([-9, 3], [-7, 6], [7, 6], [9, 9]));
const FORWARD_OHMS = 1;

export const zener = definePart({
  id: 'zener',
  name: 'Zener diode',
  description: 'A diode that also conducts in reverse, above its Zener voltage.',
  category: 'Semiconductors',
  keywords: ['tvs', 'clamp', 'suppressor'],
  prefix: 'D',
  params: {
    voltage: { label: 'Zener voltage', unit: 'V', default: 5.1, above: 0 },
    atCurrent: { label: 'At a current of', unit: 'A', default: 5e-3, atLeast: 0 },
    resistance: { label: 'Slope resistance', unit: 'Ω', default: 10, atLeast: 1e-6 },
    forwardVoltage: { label: 'Forward knee', unit: 'V', default: 0.7, atLeast: 0 },
    tolerance: tolerance(5),
    ratedPower: ratedPower(0.5),
    ...boardParams('Diode_SMD:D_SOD-123'),
    pinNumbers: pinNumbers(symbol),
  },
  main: 'voltage',
  check: (values) =>
    values.resistance * values.atCurrent >= values.voltage
      ? 'The slope resistance alone drops the whole Zener voltage at the stated current.'
      : undefined,
  packaging: () => ({ pinouts: DIODE_PINOUTS }),
  roles: ({ voltage, forwardVoltage }) => ({
    zener: { anode: 'A', cathode: 'K', volts: voltage, drop: forwardVoltage },
  }),
  symbol: () => symbol,
  caption: (values) => [formatValue(values.voltage, 'V')],
  limits: roleLimits,
  model({ pin, values, currentSource }) {
    const reverseKnee = values.resistance * values.atCurrent - values.voltage;
    const knees = [reverseKnee, values.forwardVoltage].map(
      (volts) => [volts, volts / OPEN_OHMS] as const,
    );
    const slopes = { slopeBelow: 1 / values.resistance, slopeAbove: 1 / FORWARD_OHMS };
    currentSource('d', pin('A'), pin('K'), curve(voltage(pin('A'), pin('K')), knees, slopes));
  },
});
