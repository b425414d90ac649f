import { dividerAt, resistanceBetween, type Derived, type Wiring } from '../derived';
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
      inverse: resistor.inverse((wanted) => sheet.currentConstant / wanted),
    },
    { label: 'Lowest LEDx at that current', unit: 'V', value: volts + ohms * amps },
  ];
}

/** The rail voltages at which the divider on a pin brings it to each of its levels. */
function railLevels(
  wiring: Wiring,
  pin: string,
  pullDownOhms: number,
  levels: Record<string, number>,
): Derived[] {
  const divider = dividerAt(wiring, wiring.self.nets[pin], wiring.self.nets.GND);
  if (!divider) return [];
  const { top, bottom } = divider;
  const foot = 1 / (1 / bottom.ohms + 1 / pullDownOhms);
  return Object.entries(levels).map(([label, volts]) => ({
    label,
    unit: 'V',
    value: volts * (1 + top.ohms / foot),
    alsoAt: [...top.refs, ...bottom.refs],
    inverse: top.inverse((wanted) => foot * (wanted / volts - 1)),
  }));
}

export const derived = (wiring: Wiring, sheet: Figures): Derived[] => [
  ...currentSetting(wiring, sheet),
  ...railLevels(wiring, 'FB', sheet.feedbackPullDown, {
    'VOUT with the LEDs off': sheet.reference,
    'VOUT overvoltage': sheet.reference * sheet.feedbackOvervoltage,
  }),
  ...railLevels(wiring, 'OVP', Infinity, {
    'LED rail overvoltage': sheet.ovpThreshold,
    'LED rail latch-off': sheet.ovpLatch,
  }),
];
