import { clamp, curve, lag, min, minus, scale, voltage } from '../../../solver/language';
import { formatValue } from '../../../units';
import { assumed, biasCurrent, LEAKAGE_OHMS } from '../../kit/blocks';
import { boardParams, pinNumbers, ratedCurrent, ratedVoltage } from '../../kit/board-params';
import { definePart } from '../../kit/definition';
import { dividerAt } from '../../kit/derived';
import { SHUNT_REFERENCE_PINOUTS } from '../../kit/packages';
import { roleLimits } from '../../kit/role-limits';
import { line, polygon } from '../../kit/symbol/shapes';
import type { PartSymbol } from '../../kit/symbol';

const symbol: PartSymbol = {
  pins: [
    { name: 'REF', number: '1', x: -20, y: 0, side: 'left', description: 'Reference input' },
    { name: 'A', number: '2', x: 0, y: 20, side: 'bottom', description: 'Anode' },
    { name: 'K', number: '3', x: 0, y: -20, side: 'top', description: 'Cathode' },
  ],
  shapes: [
    line([0, -20], [0, 20]),
    line([-20, 0], [-3, 0]),
    polygon('solid', [-7, 6], [7, 6], [0, -6]),
    line([-9, -3], [-7, -6], [7, -6], [9, -9]),
  ],
  body: { x: -9, y: -10, width: 18, height: 20 },
};

const SATURATED_OHMS = 1;
const INPUT_KNEE_VOLTS = 1;
const USUAL = 'Usual for a TL431.';

export const shuntReference = definePart({
  id: 'shunt-reference',
  name: 'Shunt reference',
  description:
    'A TL431-like regulator: it draws the cathode current that holds REF at its reference. A real one needs about 1 mA.',
  category: 'Semiconductors',
  keywords: ['tl431', 'adjustable zener', 'error amplifier'],
  prefix: 'U',
  params: {
    reference: assumed('Reference', 'V', 2.495, USUAL),
    transconductance: assumed('Transconductance', 'A/V', 2, USUAL),
    pole: assumed('Pole', 'Hz', 5e3, USUAL),
    currentLimit: assumed('Highest cathode current', 'A', 0.1, USUAL),
    lowestVoltage: assumed('Lowest cathode voltage', 'V', 2, USUAL),
    inputCurrent: assumed('REF input current', 'A', 2e-6, USUAL),
    ratedVoltage: { ...ratedVoltage(36), label: 'Rated cathode voltage' },
    ratedCurrent: ratedCurrent(0.1),
    ...boardParams('Package_TO_SOT_THT:TO-92_Inline'),
    pinNumbers: pinNumbers(symbol),
  },
  main: 'reference',
  packaging: () => ({ pinouts: SHUNT_REFERENCE_PINOUTS }),
  roles: () => ({ chip: { family: 'shunt reference' }, reference: { anode: 'A', cathode: 'K' } }),
  symbol: () => symbol,
  caption: ({ partNumber, reference }) => [partNumber || formatValue(reference, 'V', 4)],
  derived(wiring, { reference, inputCurrent }) {
    const divider = dividerAt(wiring, wiring.self.nets.REF, wiring.self.nets.A);
    if (!divider) return [];
    const { top, bottom } = divider;
    const amps = reference / bottom.ohms + inputCurrent;
    return [
      {
        label: 'Regulated voltage',
        unit: 'V',
        value: reference + amps * top.ohms,
        alsoAt: [...top.refs, ...bottom.refs],
        inverse: top.inverse((volts) => (volts - reference) / amps),
      },
    ];
  },
  limits: roleLimits,
  model({ pin, values, currentSource, resistor }) {
    const input = voltage(pin('REF'), pin('A'));
    const error = lag(minus(input, values.reference), 1 / (2 * Math.PI * values.pole));
    const wanted = clamp(scale(error, values.transconductance), 0, values.currentLimit);
    const saturated = curve(voltage(pin('K'), pin('A')), [[values.lowestVoltage, 0]], {
      slopeAbove: 1 / SATURATED_OHMS,
    });
    currentSource('cathode', pin('K'), pin('A'), min(wanted, saturated));
    resistor('leakage', pin('K'), pin('A'), LEAKAGE_OHMS);
    const bias = biasCurrent(input, values.inputCurrent, INPUT_KNEE_VOLTS);
    currentSource('input', pin('REF'), pin('A'), bias);
  },
});
