import { resistanceBetween } from '../../kit/derived';
import {
  bypassRule,
  dividerRule,
  dutyOn,
  gateRule,
  ledLoads,
  railCapacitorRule,
  reflectedOrderRule,
  sensedRail,
  sourcesOn,
  switchVoltageRule,
  unchecked,
  type Outcome,
  type Surroundings,
} from '../../kit/rules';
import type { Figures } from './figures';

const SOURCE = 'assumed, as for the InnoMux';

/** The voltage of each string that drivers have on a rail, dimmed and with LEDs of the lowest bin. */
const lowestStringVolts = (around: Surroundings, rail: string, dimmed: number): number[] =>
  around.parts.flatMap((self) => {
    const sinks = self.roles.ledSinks;
    if (!sinks) return [];
    const [pin, ground] = sinks.setting;
    const resistor = resistanceBetween(around, self.nets[pin], self.nets[ground]);
    if (!resistor) return [];
    const amps = (dimmed * sinks.settingVolts) / Math.max(resistor.ohms, sinks.leastOhms);
    return ledLoads({ ...around, self }, sinks.pins)
      .filter((load) => load.rail === rail)
      .map((load) => load.volts(amps, -1));
  });

export function rules(around: Surroundings, sheet: Figures): Outcome[] {
  const { nets } = around.self;
  const rail = sensedRail(around, 'FB1', sheet.reference);
  const ceiling = sensedRail(around, 'FBL', sheet.reference);
  const level = sourcesOn(around, nets.ADIM, 'dc').at(0)?.voltage || sheet.fullReference;
  const duty = sheet.dimming === 'filtered' ? dutyOn(around, nets.PWM) : 1;
  const dimmed = duty * Math.min(Math.abs(level) / sheet.fullReference, 1);
  const strings = lowestStringVolts(around, nets.VLED, dimmed);
  const led = { net: nets.VLED, volts: Math.max(...strings) + sheet.headroom };
  return [
    ...bypassRule(around, 'BPS', SOURCE),
    ...dividerRule(around, 'FB1', rail, nets.VCV1, SOURCE),
    ...dividerRule(around, 'FBL', ceiling, nets.VLED, SOURCE),
    ...gateRule(around, 'GDR1', nets.VCV1, SOURCE),
    ...gateRule(around, 'SR', nets.GND, SOURCE),
    ...(rail && strings.length > 0
      ? reflectedOrderRule(around, [rail, led], SOURCE)
      : unchecked(
          'reflected-order',
          `The reflected voltages of ${around.self.ref}`,
          rail
            ? 'no driver with a string on VLED and a set current was found'
            : 'no divider was found on FB1',
        )),
    ...(ceiling
      ? [
          ...switchVoltageRule(around, ceiling, 'warning'),
          ...railCapacitorRule(around, ceiling, SOURCE),
        ]
      : unchecked(
          'switch-voltage, rail-capacitor',
          `The LED rail of ${around.self.ref}`,
          'no divider was found on FBL',
        )),
  ];
}
