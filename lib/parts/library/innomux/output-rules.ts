import { preferredValue } from '../../../units';
import { resistanceBetween } from '../../kit/derived';
import type { Wiring } from '../../kit/definition';
import {
  atLeast,
  atMost,
  capacitorsBetween,
  ceilingRule,
  dividerRule,
  dutyOn,
  faradsOf,
  feedOf,
  gateRule,
  imbalanceRule,
  lacks,
  railCapacitorRule,
  railNeeded,
  railRangeRule,
  reflectedOrderRule,
  resistanceChange,
  sensedRail,
  sourcesOn,
  switchesDrivenBy,
  switchVoltageRule,
  unchecked,
  untraced,
  within,
  type Breach,
  type LedLoad,
  type Outcome,
  type SensedRail,
  type Surroundings,
} from '../../kit/rules';
import { CV_OUTPUTS } from './chip';
import { datasheet, text, type Figures } from './datasheet';
import { leastControlFarads, sinkAmps } from './derived';
import type { Variant } from './variants';

export const CV_RANGE = [3, 20] as const;
const LED_RANGE = [20, 100] as const;
const WIDEST_LED_RANGE = 2;
/** The datasheet gives none. This covers the tolerance of the divider and of the reference. */
const CEILING_MARGIN = 1.03;
/** The datasheet has 100 nF as typical, "much" larger than the gate, and warns of more. */
const DRIVE = { typical: 100e-9, most: 220e-9, leastOverGate: 10 };

export const TABLE = text('parameter table');
const GATE_DRIVE = text('High-Side MOSFET Drive');
const ORDER = text('Multi Output Control');
const REGULATION = text('Output Voltage Regulation for VLED output');

function selectorRules(
  wiring: Wiring,
  { rail, gate, pump }: (typeof CV_OUTPUTS)[number],
): Breach[] {
  const { ref, nets } = wiring.self;
  const selector = switchesDrivenBy(wiring, nets[gate]).at(0);
  const capacitors = capacitorsBetween(wiring, nets[pump], nets[gate]);
  if (!selector)
    return [lacks(wiring, 'missing-selector', gate, 'the gate of a MOSFET', GATE_DRIVE)];
  const reversed = gateRule(wiring, gate, nets[rail], GATE_DRIVE);
  if (capacitors.length === 0)
    return [
      ...reversed,
      lacks(wiring, 'drive-capacitor', pump, `a capacitor to ${gate}`, GATE_DRIVE),
    ];
  const least = DRIVE.leastOverGate * (selector.role.gateFarads ?? 0);
  const suits = capacitors.length === 1 && least <= DRIVE.typical;
  return [
    ...reversed,
    ...within([least, DRIVE.most], {
      rule: 'drive-capacitor',
      severity: 'warning',
      parts: [capacitors[0].ref, selector.part.ref, ref],
      what: `The capacitance from ${pump} to ${gate} of ${ref}`,
      value: faradsOf(capacitors),
      unit: 'F',
      source: GATE_DRIVE,
      remedy: 'Use about 100 nF, and a MOSFET of low gate charge.',
      change: suits
        ? { ref: capacitors[0].ref, param: 'capacitance', value: DRIVE.typical }
        : undefined,
    }),
  ];
}

function secondRailRules(wiring: Wiring, first: SensedRail, second: SensedRail): Outcome[] {
  const { ref, nets } = wiring.self;
  const order = atLeast(first.volts, {
    rule: 'rail-order',
    parts: [ref, ...second.refs],
    what: `VCV2 of ${ref}`,
    value: second.volts,
    unit: 'V',
    source: `${TABLE}, note B`,
    remedy: 'VCV2 may not be under VCV1. Exchange the two rails.',
  });
  const feed = feedOf(wiring, second.net, nets.GND);
  if (!feed)
    return [
      ...order,
      ...unchecked(
        'blocking-diode',
        `The diode before the selector of ${second.net}`,
        untraced(second.net),
      ),
    ];
  if (feed.steps.some(({ part }) => part.roles.rectifier)) return order;
  const needs =
    "a diode before its selector, or the rail discharges through that MOSFET's body diode";
  return [...order, lacks(wiring, 'blocking-diode', 'VCV2', needs, ORDER)];
}

function controlRule(wiring: Wiring, sheet: Figures): Outcome[] {
  const { ref, nets } = wiring.self;
  const capacitors = capacitorsBetween(wiring, nets.CTRL, nets.GND);
  if (capacitors.length === 0)
    return [lacks(wiring, 'missing-compensation', 'CTRL', 'a capacitor to GND', REGULATION)];
  const least = leastControlFarads(wiring, sheet);
  const others = faradsOf(capacitors.slice(1));
  if (least === undefined)
    return unchecked(
      'control-capacitor',
      `The capacitance on CTRL of ${ref}`,
      'its current or its highest VLED is not set',
    );
  if (least <= others) return [];
  return atLeast(least, {
    rule: 'control-capacitor',
    parts: [...capacitors.map((part) => part.ref), ref],
    what: `The capacitance on CTRL of ${ref}`,
    value: faradsOf(capacitors),
    unit: 'F',
    source: REGULATION,
    remedy: 'The LED loop would be unstable. Use more, or less on the LED rail.',
    change: {
      ref: capacitors[0].ref,
      param: 'capacitance',
      value: preferredValue(least - others, 'E12', 'up'),
    },
  });
}

function currentRule(wiring: Wiring, sheet: Figures): Breach[] {
  const { ref, nets } = wiring.self;
  const resistor = resistanceBetween(wiring, nets.IS, nets.GND);
  const source = text('LED Current Control');
  if (!resistor) return [lacks(wiring, 'missing-setting', 'IS', 'a resistor to GND', source)];
  const volts = sheet.currentGain * sheet.senseVoltage;
  return within(
    [sheet.lowestCurrent, sheet.highestCurrent],
    {
      rule: 'current-range',
      parts: [ref, ...resistor.refs],
      what: `The current that ${resistor.refs.join(' and ')} sets for each sink of ${ref}`,
      value: volts / resistor.ohms,
      unit: 'A',
      source,
      remedy: 'Change the resistor.',
    },
    (amps, way) => resistanceChange(resistor, volts / amps, way === 'up' ? 'down' : 'up'),
  );
}

const STRING_RULES =
  'overvoltage-margin, string-imbalance, reflected-order, string-voltage, led-range';

/** The share of the set current that analog dimming leaves: by a voltage on ADIM, or by filtered PWM. */
function dimmedShare(wiring: Wiring, sheet: Figures): number {
  const { ADIM, BP, PWM } = wiring.self.nets;
  const supply = sourcesOn(wiring, ADIM, 'dc').at(0);
  if (supply) return Math.min(supply.voltage / sheet.senseVoltage, 1);
  return ADIM === BP || resistanceBetween(wiring, ADIM, BP) ? 1 : dutyOn(wiring, PWM);
}

function stringRules(
  wiring: Wiring,
  sheet: Figures,
  loads: readonly LedLoad[],
  ceiling: SensedRail,
  cvRails: readonly SensedRail[],
): Outcome[] {
  const { ref } = wiring.self;
  const amps = sinkAmps(wiring, sheet);
  if (!amps || loads.length === 0)
    return unchecked(
      STRING_RULES,
      `The strings and the rails of ${ref}`,
      amps ? 'no string was found on its sinks' : 'its current is not set',
    );
  const dimmed = Math.max(amps * dimmedShare(wiring, sheet), sheet.lowestCurrent);
  const lowest = railNeeded(loads, dimmed, sheet.headroom + sheet.dropoutResistance * dimmed)(-1);
  const needed = railNeeded(loads, amps, sheet.headroom + sheet.dropoutResistance * amps);
  const strings = loads.flatMap(({ refs }) => refs);
  const imbalance = Math.min(sheet.imbalanceThreshold, Number(datasheet.imbalanceThreshold.min));
  return [
    ...ceilingRule(
      wiring,
      { name: 'highest VLED', rail: ceiling, margin: CEILING_MARGIN, source: REGULATION },
      needed,
    ),
    ...imbalanceRule(wiring, loads, amps, imbalance, text('LED Fault Detection')),
    ...reflectedOrderRule(wiring, [...cvRails, { net: ceiling.net, volts: lowest }], ORDER),
    ...atLeast(LED_RANGE[0], {
      rule: 'string-voltage',
      parts: [ref, ...strings],
      what: `The LED rail that the strings of ${ref} need`,
      value: needed(0),
      unit: 'V',
      source: TABLE,
      remedy: 'Use longer strings.',
    }),
    ...atMost(WIDEST_LED_RANGE, {
      rule: 'led-range',
      severity: 'warning',
      parts: [ref, ...ceiling.refs],
      what: `The ratio of the highest VLED of ${ref} to the lowest that its strings need`,
      value: ceiling.volts / needed(-1),
      unit: '',
      source: ORDER,
      remedy: 'Lower the highest VLED.',
      change: ceiling.changeFor(CEILING_MARGIN * needed(1), 'up'),
    }),
  ];
}

/** The rails, their selectors, and the strings' current and voltage. */
export function outputRules(
  around: Surroundings,
  sheet: Figures,
  variant: Variant,
  loads: readonly LedLoad[],
): Outcome[] {
  const { nets } = around.self;
  const outputs = CV_OUTPUTS.slice(0, variant.cvOutputs);
  const rails = outputs.map(({ feedback }) => sensedRail(around, feedback, sheet.reference));
  const ceiling = sensedRail(around, 'FB3', sheet.reference);
  const [first, second] = rails;
  return [
    ...outputs.flatMap((output, index) => {
      const rail = rails[index];
      return [
        ...dividerRule(around, output.feedback, rail, nets[output.rail], ORDER),
        ...(rail ? railRangeRule(around, output.rail, rail, CV_RANGE, TABLE) : []),
        ...selectorRules(around, output),
      ];
    }),
    ...(first && second ? secondRailRules(around, first, second) : []),
    ...dividerRule(around, 'FB3', ceiling, nets.VLED, ORDER),
    ...currentRule(around, sheet),
    ...controlRule(around, sheet),
    ...(ceiling
      ? [
          ...railRangeRule(around, 'The highest VLED', ceiling, LED_RANGE, TABLE),
          ...switchVoltageRule(around, ceiling, 'warning'),
          ...railCapacitorRule(around, ceiling, REGULATION),
          ...stringRules(
            around,
            sheet,
            loads,
            ceiling,
            rails.filter((rail) => rail !== undefined),
          ),
        ]
      : unchecked(
          `switch-voltage, rail-capacitor, ${STRING_RULES}`,
          `The LED rail of ${around.self.ref}`,
          'no divider was found on FB3',
        )),
  ];
}
