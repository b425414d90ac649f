import {
  bypassRule,
  dividerRule,
  gateRule,
  railCapacitorRule,
  reflectedOrderRule,
  sensedRail,
  stringVolts,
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
  const strings = around
    .on(nets.VLED)
    .filter(({ part, pin }) => part.type === 'led-string' && pin === 'A')
    .map(({ part }) => stringVolts(part, Number(part.values.current), around.ambient, -1));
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
