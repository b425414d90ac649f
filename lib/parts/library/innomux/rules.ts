import { divide } from '../../../solver/language';
import type { PartProbes, Wiring } from '../../kit/definition';
import {
  bypassRule,
  gateRule,
  lacks,
  ledLoads,
  pinRange,
  secondGroundRule,
  sinkRules,
  sourcesOn,
  unchecked,
  workingTemperature,
  type Breach,
  type LedLoad,
  type OperatingLimit,
  type Outcome,
  type Surroundings,
} from '../../kit/rules';
import { ICC_PINS } from './chip';
import { datasheet, text, type Figures } from './datasheet';
import type { Variant } from './variants';
import { CV_RANGE, outputRules, TABLE } from './output-rules';
import { dimmingModeRules, powerLimitRules } from './setting-rules';

/** Each pin, and the switcher's pin that it joins. */
const INTERFACE = { REQ: 'REQ', ACK: 'ACK', FWC: 'FWC', SR: 'SR', BP: 'BPS' };
/** The datasheet gives no margin. This leaves room for the tolerance of a pulse's energy. */
const MOST_OF_POWER_LIMIT = 90;

function interfaceRules(wiring: Surroundings): Outcome[] {
  const { self, parts } = wiring;
  const source = text('InnoSwitch3-MX Interface');
  // Without a switcher, sources stand in for it.
  const switchers = parts.filter(({ nets }) =>
    Object.values(INTERFACE).every((pin) => pin in nets),
  );
  if (switchers.length === 0)
    return unchecked(
      'interface',
      `The wires from ${self.ref} to its switcher`,
      'the drawing has none',
    );
  const joins = (pin: string, theirs: string): boolean =>
    switchers.some(({ nets }) => nets[theirs] === self.nets[pin]);
  return [
    ...Object.entries(INTERFACE)
      .filter(([pin, theirs]) => !joins(pin, theirs))
      .map(([pin, theirs]) =>
        lacks(wiring, 'interface', pin, `a wire to ${theirs} of the switcher`, source),
      ),
    ...gateRule(wiring, 'SR', self.nets.GND, source),
  ];
}

function stringCountRule({ self }: Wiring, variant: Variant, loads: readonly LedLoad[]): Breach[] {
  const count = new Set(loads.map(({ sinks }) => sinks[0])).size;
  if (count <= variant.strings) return [];
  return [
    {
      severity: 'error',
      rule: 'string-count',
      parts: [self.ref, ...loads.flatMap(({ refs }) => refs)],
      message: `${self.ref} has ${count} strings, and an ${variant.name} drives one.`,
      value: count,
      limit: variant.strings,
      source: text('Table 1'),
      remedy: 'Join its sinks for one string, or use an IMX102U.',
    },
  ];
}

export function rules(around: Surroundings, sheet: Figures, variant: Variant): Outcome[] {
  const loads = ledLoads(around, ICC_PINS);
  return [
    ...secondGroundRule(around, text('Pin Functional Description')),
    ...bypassRule(around, 'BP', text('BP Regulator')),
    ...interfaceRules(around),
    ...sinkRules(around, ICC_PINS, loads, 'grounded', text('LED String Configuration Detection')),
    ...stringCountRule(around, variant, loads),
    ...outputRules(around, sheet, variant, loads),
    ...powerLimitRules(around, sheet, 'PLIM1'),
    ...powerLimitRules(around, sheet, 'PLIM2'),
    ...dimmingModeRules(around, sheet, loads),
  ];
}

function supplyLimits(probes: PartProbes, sheet: Figures, wiring: Wiring): OperatingLimit[] {
  const { nets } = wiring.self;
  // With nothing of its own on VCV2, BP runs from VLED, and the review of the junction temperature
  // shows if that is too hot.
  if ([nets.GND, nets.VCV1].includes(nets.VCV2) || wiring.on(nets.VCV2).length === 0) return [];
  const isOff = [nets.PWM, nets.LEDEN]
    .flatMap((net) => sourcesOn(wiring, net, 'pwm'))
    .some(({ duty }) => duty === 0);
  return pinRange(probes, 'VCV2', [isOff ? sheet.cv2SupplyStandby : sheet.cv2Supply, CV_RANGE[1]], {
    rule: 'supply-range',
    source: `${text('BP Regulator')} and parameter table`,
    remedy:
      'Change the turns or the divider that set VCV2. When it is too low, BP runs hot from VLED.',
  });
}

export const operatingLimits = (
  probes: PartProbes,
  sheet: Figures,
  wiring: Wiring,
): OperatingLimit[] => [
  ...supplyLimits(probes, sheet, wiring),
  ...workingTemperature(
    probes,
    sheet.thermalResistance,
    Math.min(sheet.protectionTemperature, Number(datasheet.protectionTemperature.min)),
    TABLE,
  ),
  ...(probes.readouts.pulses ?? []).flatMap(({ output, rate, limit }): OperatingLimit[] =>
    limit
      ? [
          {
            rule: 'power-limit-margin',
            severity: 'warning',
            quantity: `${output} pulse rate over the power limit`,
            unit: '%',
            signal: divide(rate, limit),
            reading: 'avg',
            convert: (share) => 100 * share,
            side: 'ceiling',
            limit: MOST_OF_POWER_LIMIT,
            source: text('Maximum Power Limit'),
            remedy: 'Choose the next level on the PLIM pins.',
          },
        ]
      : [],
  ),
];
