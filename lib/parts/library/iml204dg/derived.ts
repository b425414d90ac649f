import { branchesFrom, resistanceBetween } from '../../kit/derived';
import type { Derived, Wiring } from '../../kit/definition';
import { ICC_PINS } from './chip';
import { SETTING_OHMS, type Figures } from './datasheet';

/** The datasheet has detection end at this share of the highest LED rail. */
export const DETECTION_SHARE = 0.85;

function currentSetting(wiring: Wiring, sheet: Figures): Derived[] {
  const { nets } = wiring.self;
  const resistor = resistanceBetween(wiring, nets.IS, nets.GND);
  const used = ICC_PINS.map((name) => nets[name]).filter((net) => net !== nets.GND);
  if (!resistor || used.length === 0) return [];
  const perSink = sheet.currentGain * sheet.fullReference;
  const perString = perSink * used.filter((net) => net === used[0]).length;
  return [
    {
      label: 'Current of each string',
      unit: 'A',
      value: resistor.ohms < sheet.shortedSetting ? 0 : perString / resistor.ohms,
      alsoAt: resistor.refs,
      reach: { min: perString / SETTING_OHMS[1], max: perString / SETTING_OHMS[0] },
      inverse: resistor.inverse((wanted) => perString / wanted),
    },
    {
      label: 'Least ICC voltage for that current',
      unit: 'V',
      value: (sheet.dropoutResistance * perSink) / resistor.ohms,
    },
  ];
}

function detectionLevel(wiring: Wiring, sheet: Figures): Derived[] {
  const { VLED } = wiring.self.nets;
  const [branch] = branchesFrom(wiring, VLED, 'resistor');
  const resistor = branch && resistanceBetween(wiring, VLED, branch.farNet);
  if (!resistor) return [];
  const level = (label: string, amps: number): Derived => ({
    label,
    unit: 'V',
    value: amps * resistor.ohms,
    alsoAt: resistor.refs,
    inverse: resistor.inverse((wanted) => wanted / amps),
  });
  return [
    level('LED rail at which detection ends', sheet.railCurrent),
    level('Highest LED rail that this suits', sheet.railCurrent / DETECTION_SHARE),
  ];
}

export const derived = (wiring: Wiring, sheet: Figures): Derived[] => [
  ...currentSetting(wiring, sheet),
  ...detectionLevel(wiring, sheet),
];
