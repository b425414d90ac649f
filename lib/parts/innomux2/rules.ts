import { attachedTo } from '../derived';
import { stringVolts } from '../roles';
import {
  bypassRule,
  dividerRule,
  gateRule,
  railCapacitorRule,
  reflectedOrderRule,
  sensedRail,
  switchVoltageRule,
  type Breach,
  type Surroundings,
} from '../rules';
import type { Figures } from './figures';

const SOURCE = 'assumed, as for the InnoMux';

export function rules(around: Surroundings, sheet: Figures): Breach[] {
  const { nets } = around.self;
  const rail = sensedRail(around, 'FB1', sheet.reference);
  const ceiling = sensedRail(around, 'FBL', sheet.reference);
  const strings = attachedTo(around, nets.VLED, 'string')
    .filter(({ pin, role }) => pin === role.anode)
    .map(({ role }) => stringVolts(role, role.amps, around.ambient, -1));
  const led = { net: nets.VLED, volts: Math.max(...strings) + sheet.headroom };
  return [
    ...bypassRule(around, 'BPS', SOURCE),
    ...dividerRule(around, 'FB1', rail, nets.VCV1, SOURCE),
    ...dividerRule(around, 'FBL', ceiling, nets.VLED, SOURCE),
    ...gateRule(around, 'GDR1', nets.VCV1, SOURCE),
    ...gateRule(around, 'SR', nets.GND, SOURCE),
    ...(rail && strings.length > 0 ? reflectedOrderRule(around, [rail, led], SOURCE) : []),
    ...(ceiling
      ? [
          ...switchVoltageRule(around, ceiling, 'warning'),
          ...railCapacitorRule(around, ceiling, SOURCE),
        ]
      : []),
  ];
}
