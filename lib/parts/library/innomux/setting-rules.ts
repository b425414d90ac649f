import { preferredValue } from '../../../units';
import { resistanceBetween } from '../../kit/derived';
import type { Wiring } from '../../kit/definition';
import {
  capacitorsBetween,
  dimmingRules,
  faradsOf,
  lacks,
  resistanceChange,
  sourcesOn,
  within,
  type Breach,
  type LedLoad,
} from '../../kit/rules';
import { LIMIT_OHMS, LIMIT_SECONDS, text, type Figures } from './datasheet';
import { limitLevels } from './power-limit';
import { TABLE } from './output-rules';

const MODE_OHMS = { mostSequenced: 10e3, normal: 100e3 };
const LOWEST_ADIM = 0.03;
/** How far a resistor may be from the value in a table, for which the datasheet gives no range. */
const NEAR = 0.05;
/** The sinks of each string, for which the phases are defined. */
const SEQUENCES = ['1 2 3 4', '1 2 3', '1 3', '12 34'];

const POWER_LIMIT = text('Maximum Power Limit');
const DIMMING = text('LED Dimming');

const near = (value: number): [number, number] => [(1 - NEAR) * value, (1 + NEAR) * value];

export function powerLimitRules(wiring: Wiring, sheet: Figures, pin: string): Breach[] {
  const { ref, nets } = wiring.self;
  const resistor = resistanceBetween(wiring, nets[pin], nets.GND);
  if (!resistor) return [lacks(wiring, 'missing-setting', pin, 'a resistor to GND', POWER_LIMIT)];
  const level = limitLevels(sheet).boundaries.filter((ohms) => resistor.ohms > ohms).length;
  const isAlone = resistor.refs.length === 1;
  const setting = within(near(LIMIT_OHMS[level]), {
    rule: 'power-limit-resistor',
    severity: 'warning',
    parts: [...resistor.refs, ref],
    what: `The resistance on ${pin} of ${ref}`,
    value: resistor.ohms,
    unit: 'Ω',
    source: POWER_LIMIT,
    remedy: 'Use 5.1, 10, 22 or 39 kΩ.',
    change: isAlone
      ? { ref: resistor.refs[0], param: 'resistance', value: LIMIT_OHMS[level] }
      : undefined,
  });
  const capacitors = capacitorsBetween(wiring, nets[pin], nets.GND);
  if (capacitors.length === 0 || resistor.ohms === 0) return setting;
  const farads = preferredValue(
    Math.sqrt(LIMIT_SECONDS[0] * LIMIT_SECONDS[1]) / resistor.ohms,
    'E12',
  );
  return [
    ...setting,
    ...within(LIMIT_SECONDS, {
      rule: 'power-limit-time',
      severity: 'warning',
      parts: [capacitors[0].ref, ...resistor.refs, ref],
      what: `The time constant on ${pin} of ${ref}`,
      value: resistor.ohms * faradsOf(capacitors),
      unit: 's',
      source: POWER_LIMIT,
      remedy: 'Change the capacitor.',
      change:
        capacitors.length === 1
          ? { ref: capacitors[0].ref, param: 'capacitance', value: farads }
          : undefined,
    }),
  ];
}

function pwmModeRules(wiring: Wiring, sheet: Figures, loads: readonly LedLoad[]): Breach[] {
  const { ref, nets } = wiring.self;
  const pullUp = nets.ADIM === nets.BP ? undefined : resistanceBetween(wiring, nets.ADIM, nets.BP);
  if (!pullUp && nets.ADIM !== nets.BP) return [];
  const isSequenced = (pullUp?.ohms ?? 0) < sheet.sequenceResistance;
  const resistor = !pullUp
    ? []
    : within(isSequenced ? [0, MODE_OHMS.mostSequenced] : near(MODE_OHMS.normal), {
        rule: 'dimming-mode',
        severity: 'warning',
        parts: [...pullUp.refs, ref],
        what: `The pull-up on ADIM of ${ref}`,
        value: pullUp.ohms,
        unit: 'Ω',
        source: DIMMING,
        remedy: 'Use 100 kΩ for normal PWM, or 10 kΩ at most for sequenced PWM.',
        change: resistanceChange(pullUp, isSequenced ? MODE_OHMS.mostSequenced : MODE_OHMS.normal),
      });
  const groups = new Set(loads.map(({ sinks }) => sinks.map((pin) => pin.at(-1)).join('')));
  if (!isSequenced || groups.size < 2 || SEQUENCES.includes([...groups].join(' '))) return resistor;
  return [
    ...resistor,
    {
      severity: 'warning',
      rule: 'sequenced-strings',
      parts: [ref],
      message: `${ref} cannot sequence strings on these sinks, and falls back to normal PWM.`,
      source: text('Table 2'),
      remedy: 'Use sinks 1 to 4, 1 to 3, 1 and 3, or 1 with 2 and 3 with 4.',
    },
  ];
}

function analogModeRules(wiring: Wiring, sheet: Figures): Breach[] {
  const { ref, nets } = wiring.self;
  const [supply] = sourcesOn(wiring, nets.ADIM, 'dc');
  if (supply && supply.voltage < sheet.modeThreshold) {
    const isLow = nets.PWM === nets.GND || resistanceBetween(wiring, nets.PWM, nets.GND);
    const needs = 'a wire to GND while a DC voltage dims ADIM';
    return [
      ...within(
        [LOWEST_ADIM, sheet.senseVoltage],
        {
          rule: 'analog-dimming-range',
          severity: 'warning',
          parts: [supply.ref, ref],
          what: `The voltage on ADIM of ${ref}`,
          value: supply.voltage,
          unit: 'V',
          source: DIMMING,
          remedy: 'Keep it in the dimming range, and turn the LEDs off with LEDEN.',
        },
        (value) => ({ ref: supply.ref, param: 'voltage', value }),
      ),
      ...(isLow ? [] : [lacks(wiring, 'analog-dimming-pwm', 'PWM', needs, DIMMING, 'warning')]),
    ];
  }
  const filter = resistanceBetween(wiring, nets.ADIM, nets.GND);
  const isAlone = wiring
    .on(nets.ADIM)
    .every(
      ({ part }) =>
        Object.values(part.nets).includes(nets.GND) &&
        (part.roles.resistor ?? part.roles.capacitor),
    );
  if (!filter || !isAlone) return [];
  const ohms = sheet.senseVoltage / sheet.filterCurrent;
  const isSmoothed = capacitorsBetween(wiring, nets.ADIM, nets.GND).length > 0;
  return [
    ...within(near(ohms), {
      rule: 'dimming-filter',
      severity: 'warning',
      parts: [...filter.refs, ref],
      what: `The filter resistance on ADIM of ${ref}`,
      value: filter.ohms,
      unit: 'Ω',
      source: DIMMING,
      remedy: 'With any other, full duty is not full brightness.',
      change: resistanceChange(filter, ohms),
    }),
    ...(isSmoothed
      ? []
      : [lacks(wiring, 'dimming-filter', 'ADIM', 'a capacitor to GND', DIMMING, 'warning')]),
  ];
}

export const dimmingModeRules = (
  wiring: Wiring,
  sheet: Figures,
  loads: readonly LedLoad[],
): Breach[] => [
  ...pwmModeRules(wiring, sheet, loads),
  ...analogModeRules(wiring, sheet),
  ...['PWM', 'LEDEN'].flatMap((pin) =>
    dimmingRules(wiring, pin, {
      hertz: [100, 27e3],
      levels: [1.5, 2.3],
      shortest: { duty: 0.02, seconds: 3e-6 },
      source: TABLE,
    }),
  ),
];
