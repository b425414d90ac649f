import { formatValue } from '../../../units';
import { branchesFrom, resistanceBetween } from '../../kit/derived';
import type { PartProbes, Wiring } from '../../kit/definition';
import {
  atMost,
  bypassRule,
  capacitorsBetween,
  ceilingRule,
  dimmingRules,
  dividerRule,
  feedOf,
  firstOf,
  imbalanceRule,
  lacks,
  ledLoads,
  pinRange,
  railCapacitorRule,
  railNeeded,
  railRangeRule,
  resistanceChange,
  sensedRail,
  sinkRules,
  sourcesOn,
  switchVoltageRule,
  unchecked,
  untraced,
  workingTemperature,
  type Breach,
  type LedLoad,
  type OperatingLimit,
  type Outcome,
  type SensedRail,
  type Surroundings,
} from '../../kit/rules';
import { LED_PINS } from './chip';
import { absoluteMaximum, text, type Figures } from './datasheet';
import { RISE_IN_TIME_CONSTANTS } from './dimming';
import { headroomLine } from './regulation';

const SUPPLY_RANGE = [6, 36] as const;
const HIGHEST_WORKING_TEMPERATURE = 125;
const LOGIC_LEVELS = [0.4, 1.5] as const;
/** Equation 8 keeps the turns ratio this far under what equation 7 allows. */
const PRODUCTION_MARGIN = 0.9;
/** The datasheet gives none. This covers the divider's tolerance and the rail's ripple. */
const OVERVOLTAGE_MARGIN = 1.05;

const OPERATING = text('Recommended Operating Conditions');
const TABLE = text('Electrical Characteristics');
const PINS = text('Pin Functions');

function compensationRule(wiring: Wiring, pin: string): Breach[] {
  const { [pin]: net, GND } = wiring.self.nets;
  const hasZero =
    branchesFrom(wiring, net, 'resistor').some(
      ({ farNet }) => capacitorsBetween(wiring, farNet, GND).length > 0,
    ) ||
    branchesFrom(wiring, net, 'capacitor').some(
      ({ farNet }) => farNet !== GND && resistanceBetween(wiring, farNet, GND),
    );
  if (hasZero) return [];
  const severity = capacitorsBetween(wiring, net, GND).length > 0 ? 'warning' : 'error';
  const needs = 'a resistor and a capacitor in series to GND';
  return [lacks(wiring, 'missing-compensation', pin, needs, PINS, severity)];
}

/** While the LEDs are on, their winding clamps the other, which must still reach VOUT. */
function turnsRatioRule(
  wiring: Wiring,
  system: SensedRail,
  ledRail: string,
  lowest: { volts: number; amps: number },
): Outcome[] {
  const { ref, nets } = wiring.self;
  const [led, out] = [ledRail, system.net].map((net) => feedOf(wiring, net, nets.GND));
  const skip = (why: string): Outcome[] =>
    unchecked('turns-ratio', `The ratio of the LED turns to the system turns for ${ref}`, why);
  if (!led || !out) return skip(untraced(led ? system.net : ledRail));
  // Rails on two transformers do not clamp each other.
  if (led.transformer !== out.transformer) return [];
  const most = (lowest.volts + led.drop) / (system.volts + out.drop);
  const [{ number, turns }] = out.windings;
  const isStacked = led.windings.some((winding) => winding.number === number);
  const more = Math.ceil(led.turns / (PRODUCTION_MARGIN * most)) - out.turns;
  const bound = {
    rule: 'turns-ratio',
    parts: [led.transformer.ref, ref],
    what: `The ratio of the LED turns to the system turns of ${led.transformer.ref}`,
    value: led.turns / out.turns,
    unit: '',
    remedy: `With LEDs of the lowest bin at ${formatValue(lowest.amps, 'A')} and ${formatValue(wiring.ambient, '°C')}, ${system.net} must still reach its set point. Add system turns, or lower that set point.`,
    change: isStacked
      ? undefined
      : { ref: led.transformer.ref, param: `turns${number}`, value: turns + more },
  };
  return firstOf(
    atMost(most, { ...bound, source: text('equation 7') }),
    atMost(PRODUCTION_MARGIN * most, { ...bound, severity: 'warning', source: text('equation 8') }),
  );
}

/** The share of the set current that flows at the top of a pulse on ADIM, which the chip filters. */
function dimmedShare(wiring: Wiring, sheet: Figures): number {
  const source = sourcesOn(wiring, wiring.self.nets.ADIM, 'pwm').at(0);
  if (!source || source.duty === 0) return 1;
  const timeConstants = RISE_IN_TIME_CONSTANTS / (source.frequency * sheet.fastRise);
  return Math.expm1(-source.duty * timeConstants) / Math.expm1(-timeConstants);
}

function ceilingRules(around: Surroundings, ceiling: SensedRail): Outcome[] {
  const { ref } = around.self;
  const sinkMaximum = Number(absoluteMaximum.pins.LED1.max);
  return [
    ...switchVoltageRule(around, ceiling, 'error'),
    ...railCapacitorRule(around, ceiling, text('equation 1')),
    ...atMost(sinkMaximum, {
      rule: 'sink-voltage',
      severity: 'warning',
      parts: [ref, ...ceiling.refs],
      what: `The voltage that a shorted string can put on a sink of ${ref}`,
      value: ceiling.volts,
      unit: 'V',
      source: absoluteMaximum.source,
      remedy: 'Lower the overvoltage point, with shorter strings if need be.',
    }),
  ];
}

function currentRules(
  wiring: Wiring,
  sheet: Figures,
  loads: readonly LedLoad[],
  { system, ceiling }: { system?: SensedRail; ceiling?: SensedRail },
): Outcome[] {
  const { ref, nets } = wiring.self;
  const resistor = resistanceBetween(wiring, nets.ISET, nets.GND);
  const source = text('equation 3');
  const skip = (rules: string, why: string): Outcome[] =>
    unchecked(rules, `The strings and the rails of ${ref}`, why);
  const all = 'string-imbalance, overvoltage-margin, turns-ratio';
  if (!resistor)
    return [
      lacks(wiring, 'missing-setting', 'ISET', 'a resistor to GND', source),
      ...skip(all, 'its current is not set'),
    ];
  const asked = sheet.currentConstant / resistor.ohms;
  const range = atMost(sheet.currentLimit, {
    rule: 'current-range',
    parts: [ref, ...resistor.refs],
    what: `The current that ${resistor.refs.join(' and ')} sets for each sink of ${ref}`,
    value: asked,
    unit: 'A',
    source,
    remedy: 'Use a larger resistor. For more current, give a string two sinks.',
    change: resistanceChange(resistor, sheet.currentConstant / sheet.currentLimit, 'up'),
  });
  if (loads.length === 0) return [...range, ...skip(all, 'no string was found on its sinks')];
  const amps = Math.min(asked, sheet.currentLimit);
  const line = headroomLine(sheet);
  const headroom = line.volts + line.ohms * amps;
  const needed = railNeeded(loads, amps, headroom);
  const dimmed = amps * dimmedShare(wiring, sheet);
  const lowest = {
    amps: dimmed,
    volts: railNeeded(loads, dimmed, line.volts + line.ohms * dimmed)(-1),
  };
  const overvoltage = {
    name: 'LED overvoltage point',
    margin: OVERVOLTAGE_MARGIN,
    source: text('equation 1'),
  };
  return [
    ...range,
    ...imbalanceRule(
      wiring,
      loads,
      amps,
      sheet.shortThreshold - headroom,
      text('LED Short Protection'),
    ),
    ...(ceiling
      ? ceilingRule(wiring, { ...overvoltage, rail: ceiling }, needed)
      : skip('overvoltage-margin', 'no divider was found on OVP')),
    ...(system
      ? turnsRatioRule(wiring, system, loads[0].rail, lowest)
      : skip('turns-ratio', 'no divider was found on FB')),
  ];
}

export function rules(around: Surroundings, sheet: Figures): Outcome[] {
  const loads = ledLoads(around, LED_PINS);
  const system = sensedRail(around, 'FB', sheet.reference, sheet.feedbackPullDown);
  const ceiling = sensedRail(around, 'OVP', sheet.ovpThreshold);
  return [
    ...bypassRule(around, 'VIN', text('PCB Layout Guidelines')),
    ...compensationRule(around, 'COMP1'),
    ...compensationRule(around, 'COMP2'),
    ...dividerRule(around, 'FB', system, undefined, text('equation 2')),
    ...dividerRule(around, 'OVP', ceiling, loads[0]?.rail, text('equation 1')),
    ...sinkRules(around, LED_PINS, loads, 'ganged', text('Open LED Protection')),
    ...currentRules(around, sheet, loads, { system, ceiling }),
    ...(ceiling
      ? ceilingRules(around, ceiling)
      : unchecked(
          'switch-voltage, rail-capacitor, sink-voltage',
          `What the overvoltage point of ${around.self.ref} stresses`,
          'no divider was found on OVP',
        )),
    ...(system?.net === around.self.nets.VIN
      ? railRangeRule(around, 'VIN', system, SUPPLY_RANGE, OPERATING)
      : []),
    ...dimmingRules(around, 'PDIM', {
      hertz: [100, Infinity],
      levels: LOGIC_LEVELS,
      source: TABLE,
    }),
    ...dimmingRules(around, 'ADIM', { hertz: [0, 100e3], levels: LOGIC_LEVELS, source: TABLE }),
  ];
}

export const operatingLimits = (probes: PartProbes, sheet: Figures): OperatingLimit[] => [
  ...pinRange(probes, 'VIN', SUPPLY_RANGE, {
    rule: 'supply-range',
    source: OPERATING,
    remedy: 'While the LEDs are on, the turns ratio sets it. Change the system turns.',
  }),
  ...workingTemperature(probes, sheet.thermalResistance, HIGHEST_WORKING_TEMPERATURE, OPERATING),
];
