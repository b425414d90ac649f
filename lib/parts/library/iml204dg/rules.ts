import { attachedTo, branchesFrom, resistanceBetween } from '../../kit/derived';
import type { PartProbes, WiredPart, Wiring } from '../../kit/definition';
import {
  atLeast,
  atMost,
  bypassRule,
  ceilingRule,
  dimmingRules,
  firstOf,
  imbalanceRule,
  lacks,
  ledLoads,
  pinRange,
  railNeeded,
  resistanceChange,
  secondGroundRule,
  sensedRail,
  sinkRules,
  unchecked,
  within,
  workingTemperature,
  type Breach,
  type LedLoad,
  type OperatingLimit,
  type Outcome,
  type SensedRail,
  type Surroundings,
} from '../../kit/rules';
import { ICC_PINS } from './chip';
import { datasheet, HIGHEST_STRING, SETTING_OHMS, text, type Figures } from './datasheet';
import { DETECTION_SHARE } from './derived';

const SUPPLY_OHMS = 10;
/** How far a resistor may be from the datasheet's value, for which it gives no range. */
const NEAR = 0.1;
/** The datasheet gives none. This covers the tolerance of the divider and of the reference. */
const CEILING_MARGIN = 1.03;

const PINS = text('Pin Functional Description');
const TABLE = text('parameter table');
const DETECTION = text('Start-Up and LED Detection');

const near = (value: number): [number, number] => [(1 - NEAR) * value, (1 + NEAR) * value];

/** The controller that it works with, known by the pins that the datasheet names. */
function partnerOf({ self, parts }: Surroundings): WiredPart | undefined {
  const all = parts.filter(({ nets }) => 'ENOUT' in nets && 'REFOUT' in nets);
  return all.find(({ nets }) => nets.ENOUT === self.nets.EN) ?? all[0];
}

function supplyRules(wiring: Wiring, partner: WiredPart): Breach[] {
  const { ref, nets } = wiring.self;
  const resistor = resistanceBetween(wiring, nets.BP, partner.nets.BPS);
  if (!resistor)
    return [
      lacks(wiring, 'supply-resistor', 'BP', `10 Ω from BPS of ${partner.ref}`, PINS, 'warning'),
    ];
  return within(near(SUPPLY_OHMS), {
    rule: 'supply-resistor',
    severity: 'warning',
    parts: [...resistor.refs, ref],
    what: `The resistance from BPS to BP of ${ref}`,
    value: resistor.ohms,
    unit: 'Ω',
    source: PINS,
    remedy: 'Use 10 Ω.',
    change: resistanceChange(resistor, SUPPLY_OHMS),
  });
}

function interfaceRules(wiring: Wiring, partner: WiredPart): Breach[] {
  const { roles, nets } = wiring.self;
  const cascades = (own: string, theirs: string): boolean =>
    attachedTo(wiring, nets[own], 'chip').some(
      ({ role, pin }) => role.family === roles.chip?.family && pin === theirs,
    );
  const wires: [pin: string, isRight: boolean, to: string][] = [
    ['REF', nets.REF === partner.nets.REFOUT, `REFOUT of ${partner.ref}`],
    ['EN', nets.EN === partner.nets.ENOUT, `ENOUT of ${partner.ref}`],
    [
      'VSENSE',
      nets.VSENSE === partner.nets.VSENSE
        ? !cascades('VSENSE', 'VSENSE')
        : cascades('VSENSE', 'EXT'),
      `VSENSE of ${partner.ref} that no other driver shares, or to EXT of the driver before it`,
    ],
    [
      'EXT',
      [partner.nets.BPS, nets.BP].includes(nets.EXT) || cascades('EXT', 'VSENSE'),
      'BPS, or to VSENSE of the next driver',
    ],
  ];
  return wires
    .filter(([, isRight]) => !isRight)
    .map(([pin, , to]) => lacks(wiring, 'interface', pin, `a wire to ${to}`, PINS));
}

function detectionRules(
  wiring: Wiring,
  sheet: Figures,
  loads: readonly LedLoad[],
  ceiling?: SensedRail,
): Breach[] {
  const { ref, nets } = wiring.self;
  const rail = loads[0]?.rail ?? branchesFrom(wiring, nets.VLED, 'resistor')[0]?.farNet;
  const resistor = rail === undefined ? undefined : resistanceBetween(wiring, nets.VLED, rail);
  if (!resistor)
    return [lacks(wiring, 'missing-setting', 'VLED', 'a resistor from the LED rail', DETECTION)];
  const ohms = ceiling && (DETECTION_SHARE * ceiling.volts) / sheet.railCurrent;
  const bound = {
    rule: 'detection-resistor',
    parts: [...resistor.refs, ref],
    what: `The resistance from the LED rail to VLED of ${ref}`,
    value: resistor.ohms,
    unit: 'Ω',
    source: DETECTION,
    change: ohms === undefined ? undefined : resistanceChange(resistor, ohms),
  };
  const lit = railNeeded(loads, sheet.detectionCurrent, sheet.detectionThreshold)(1);
  const most = ceiling ? ceiling.volts / sheet.railCurrent : Infinity;
  const hasSpare = ICC_PINS.some((pin) => nets[pin] === nets.GND);
  return firstOf(
    atLeast(lit / sheet.railCurrent, {
      ...bound,
      remedy: 'Detection would end before the strings conduct, and disable them. Use more.',
    }),
    hasSpare
      ? atMost(most, {
          ...bound,
          remedy: 'With a spare sink, detection would never end. Use less.',
        })
      : [],
    ohms === undefined
      ? []
      : within(near(ohms), {
          ...bound,
          severity: 'warning',
          remedy: 'It should pass 20 µA at 85 % of the highest VLED.',
        }),
  );
}

const sinkAmps = (sheet: Pick<Figures, 'currentGain' | 'fullReference'>, ohms: number): number =>
  (sheet.currentGain * sheet.fullReference) / Math.max(ohms, SETTING_OHMS[0]);

function currentRules(
  wiring: Wiring,
  sheet: Figures,
  loads: readonly LedLoad[],
  ceiling?: SensedRail,
): Outcome[] {
  const { ref, nets } = wiring.self;
  const resistor = resistanceBetween(wiring, nets.IS, nets.GND);
  const source = text('LED String Current Control');
  const skip = (why: string): Outcome[] =>
    unchecked('string-imbalance, overvoltage-margin, string-voltage', `The strings of ${ref}`, why);
  if (!resistor)
    return [
      lacks(wiring, 'missing-setting', 'IS', 'a resistor to GND', source),
      ...skip('its current is not set'),
    ];
  const range = within(
    SETTING_OHMS,
    {
      rule: 'current-range',
      parts: [ref, ...resistor.refs],
      what: `The resistance on IS of ${ref}`,
      value: resistor.ohms,
      unit: 'Ω',
      source,
      remedy: 'Each sink gives 20 to 120 mA. For more, give a string two sinks.',
    },
    (ohms, way) => resistanceChange(resistor, ohms, way),
  );
  if (loads.length === 0) return [...range, ...skip('no string was found on its sinks')];
  const amps = sinkAmps(sheet, resistor.ohms);
  const needed = railNeeded(loads, amps, sheet.dropoutResistance * amps);
  const imbalance = Math.min(sheet.imbalanceThreshold, Number(datasheet.imbalanceThreshold.min));
  return [
    ...range,
    ...imbalanceRule(wiring, loads, amps, imbalance, text('LED Fault Detection During RUN')),
    ...(ceiling
      ? ceilingRule(
          wiring,
          { name: 'highest VLED', rail: ceiling, margin: CEILING_MARGIN, source },
          needed,
        )
      : unchecked(
          'overvoltage-margin, detection-resistor',
          `The highest VLED for ${ref}`,
          'no controller with a divider on FBL was found',
        )),
    ...atMost(HIGHEST_STRING, {
      rule: 'string-voltage',
      parts: [ref, ...loads.flatMap(({ refs }) => refs)],
      what: `The voltage of the longest string of ${ref}`,
      value: railNeeded(loads, amps, 0)(0),
      unit: 'V',
      source: text('Product Highlights'),
      remedy: 'Use shorter strings.',
    }),
  ];
}

export function rules(around: Surroundings, sheet: Figures): Outcome[] {
  const { nets } = around.self;
  const loads = ledLoads(around, ICC_PINS);
  const partner = partnerOf(around);
  const ceiling =
    partner && sensedRail({ ...around, self: partner }, 'FBL', Number(partner.values.reference));
  // Filtered PWM reaches the driver as a level on REF, so its pulses may be of any length.
  const shortest =
    partner?.values.dimming === 'filtered' ? undefined : { duty: 0.02, seconds: 4.8e-6 };
  return [
    ...secondGroundRule(around, PINS),
    ...bypassRule(around, 'BP', PINS),
    ...['NC4', 'NC5']
      .filter((pin) => around.on(nets[pin]).length > 0)
      .map((pin) => lacks(around, 'floating-pin', pin, 'to be left open', PINS, 'warning')),
    ...(partner
      ? [...supplyRules(around, partner), ...interfaceRules(around, partner)]
      : unchecked(
          'interface, supply-resistor',
          `The wires from ${around.self.ref} to its controller`,
          'the drawing has none',
        )),
    ...sinkRules(around, ICC_PINS, loads, 'grounded', text('LED String Current Control')),
    ...currentRules(around, sheet, loads, ceiling),
    ...detectionRules(around, sheet, loads, ceiling),
    {
      notChecked: `The largest capacitance on the LED rail of ${around.self.ref}: its datasheet leaves that to the controller's.`,
    },
    ...dimmingRules(
      around,
      'EN',
      { hertz: [100, 27e3], shortest, source: TABLE },
      partner?.nets.PWM,
    ),
  ];
}

/** REF comes from a driver's output, a little off its 1.5 V. */
const REFERENCE_TOLERANCE = 1.01;

export const operatingLimits = (probes: PartProbes, sheet: Figures): OperatingLimit[] => [
  ...pinRange(probes, 'BP', [Number(datasheet.resetThreshold.max), Infinity], {
    rule: 'supply-range',
    source: TABLE,
    remedy: 'The chip may reset. Check what feeds BP.',
  }),
  ...pinRange(probes, 'REF', [-Infinity, REFERENCE_TOLERANCE * sheet.fullReference], {
    rule: 'analog-dimming-range',
    source: TABLE,
    remedy: 'Full brightness is 1.5 V.',
  }),
  ...workingTemperature(probes, sheet.thermalResistance, sheet.shutdownTemperature, TABLE),
];
