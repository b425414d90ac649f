import { railLevels, resistanceBetween } from '../../kit/derived';
import type { Derived, Wiring } from '../../kit/definition';
import type { Figures } from './datasheet';
import { headroomLine } from './regulation';

function currentSetting(wiring: Wiring, sheet: Figures): Derived[] {
  const { ISET, GND } = wiring.self.nets;
  const resistor = resistanceBetween(wiring, ISET, GND);
  if (!resistor) return [];
  const amps = Math.min(sheet.currentConstant / resistor.ohms, sheet.currentLimit);
  const { volts, ohms } = headroomLine(sheet);
  return [
    {
      label: 'Current of each string',
      unit: 'A',
      value: amps,
      alsoAt: resistor.refs,
      reach: { max: sheet.currentLimit },
      inverse: resistor.inverse((wanted) => sheet.currentConstant / wanted),
    },
    { label: 'Lowest LEDx at that current', unit: 'V', value: volts + ohms * amps },
  ];
}

export const derived = (wiring: Wiring, sheet: Figures): Derived[] => [
  ...currentSetting(wiring, sheet),
  ...railLevels(
    wiring,
    'FB',
    {
      'VOUT with the LEDs off': sheet.reference,
      'VOUT overvoltage': sheet.reference * sheet.feedbackOvervoltage,
    },
    sheet.feedbackPullDown,
  ),
  ...railLevels(wiring, 'OVP', {
    'LED rail overvoltage': sheet.ovpThreshold,
    'LED rail latch-off': sheet.ovpLatch,
  }),
];
