import { describe, expect, test } from 'vitest';
import { examples } from '../../../examples';
import { compile } from '../../netlist';
import { drawingFindings } from '.';
import { edited } from './testing/edited';

const ANALOG = '-R11; -V2; U1.PWM>GND';
const FILTERED = '-R11; +C99 capacitor U1.ADIM GND 10n';

/** By example: the edit, and then the severity, the rule and a part that its finding must name. */
const CASES: Record<string, Record<string, string>> = {
  mp4658: {
    'R7.1>nowhere': 'warning unconnected-pin R7',
    'T1.dot2=bottom': 'error reversed-winding T1',
    'T1.dot1=top': 'error reversed-winding T1',
    'D2<>': 'error reversed-diode D2',
    'D3<>': 'error reversed-diode D3',
    'D1<>': 'error reversed-diode D1',
    'BR1.+>PGND; BR1.->C1.1': 'error reversed-diode BR1',
    'DS2<>': 'error reversed-string DS2',
    '+R99 resistor PGND GND 1k': 'error isolation R99',
    'CY1=1u': 'error isolation CY1',
    'U4.E>GND; U3.GND>GND': 'error isolation T1',
    '-C6': 'warning missing-bypass U1',
    '-C6; -C4': 'error missing-bypass U1',
    '-C7': 'warning missing-compensation U1',
    '-C9; -C10': 'error missing-compensation U1',
    '-R1': 'error missing-setting U1',
    '-R3': 'error missing-divider U1',
    'R4.1>VOUT': 'error missing-divider R4',
    '-DS4; U1.LED4>GND': 'warning unused-channel U1',
    '-DS4; U1.LED4>U1.LED3': 'warning uneven-ganging DS3',
    'R1=75k': 'error current-range R1',
    'DS3.count=11': 'error string-imbalance DS3',
    'R4=150k': 'error overvoltage-margin R4',
    'R4=165k': 'warning overvoltage-margin R4',
    'R4=261k': 'warning rail-capacitor C3',
    'R4=332k': 'warning sink-voltage U1',
    'Q1.ratedVoltage=600': 'error switch-voltage Q1',
    'T1.turns1=72': 'error switch-voltage T1',
    'V1.highest=300': 'error switch-voltage Q1',
    'T1.turns3=6': 'error turns-ratio T1',
    'T1.turns3=7': 'warning turns-ratio T1',
    'R2=36k': 'error rail-range R2',
    'V2.frequency=60': 'warning dimming-frequency V2',
    'V3.frequency=150k': 'warning dimming-frequency V3',
    'V2.high=1.2': 'warning logic-level V2',
    'V3.low=0.6': 'warning logic-level V3',
  },
  imx102u: {
    'T1.dot3=bottom': 'error reversed-winding T1',
    'T1.dot2=bottom': 'error reversed-winding T1',
    'D2<>': 'error reversed-diode D2',
    'DS1<>': 'error reversed-string DS1',
    'Q2<>': 'error reversed-mosfet Q2',
    'Q1<>': 'error reversed-mosfet Q1',
    'U3.S>GND; +R99 resistor U3.S PGND 1': 'error isolation R99',
    '-C5': 'error missing-bypass U1',
    '-C7': 'error missing-compensation U1',
    '-C6': 'error drive-capacitor U1',
    '-Q2': 'error missing-selector U1',
    '-R1': 'error missing-setting U1',
    '-R9': 'error missing-setting U1',
    '-R5': 'error missing-divider U1',
    'U1.ACK>U1.FWC': 'error interface U1',
    '-DS4': 'warning unused-channel U1',
    'R1=3.9k': 'error current-range R1',
    'R1=220k': 'error current-range R1',
    'C7=220n': 'error control-capacitor C7',
    'C7=47n; C3=1u': 'error control-capacitor C7',
    'C6=1u': 'warning drive-capacitor C6',
    'C6=4.7n': 'warning drive-capacitor C6',
    'R2=10k': 'error rail-range R2',
    'R4=909k': 'error rail-range R4',
    'R4=300k': 'error overvoltage-margin R4',
    'R4=715k': 'warning led-range R4',
    'DS2.count=10': 'error string-imbalance DS2',
    'DS1=6; DS2=6; DS3=6; DS4=6': 'error string-voltage DS1',
    'T1.turns3=24': 'error reflected-order T1',
    'T1.turns3=20': 'warning reflected-order T1',
    'U3.ratedVoltage=600': 'warning switch-voltage U3',
    'R8=15k': 'warning power-limit-resistor R8',
    'R11=22k': 'warning dimming-mode R11',
    'R11=10k; -DS2; U1.ICC2>GND': 'warning sequenced-strings U1',
    'V2.frequency=30k': 'warning dimming-frequency V2',
    'V2.duty=0.01': 'warning dimming-duty V2',
    'V2.frequency=20k; V2.duty=0.05': 'warning dimming-duty V2',
    'V2.high=1.8': 'warning logic-level V2',
    [`${ANALOG}; +V9 dc-source U1.ADIM GND 2`]: 'warning analog-dimming-range V9',
    [`${ANALOG}; +V9 dc-source U1.ADIM GND 0`]: 'warning analog-dimming-range V9',
    '-R11; +V9 dc-source U1.ADIM GND 1': 'warning analog-dimming-pwm U1',
    [`${FILTERED}; +R99 resistor U1.ADIM GND 47k`]: 'warning dimming-filter R99',
    '-R11; +R99 resistor U1.ADIM GND 75k': 'warning dimming-filter U1',
  },
  imx111u: {
    'R6=20k': 'error rail-order R6',
    'R6=60k': 'error reflected-order T1',
    '-D3; Q3.D>T1.3A': 'error blocking-diode U1',
    'C10=10n': 'warning power-limit-time C10',
    'C10=100n': 'warning power-limit-time C10',
    'U1.ICC4>spare; +DS9 led-string VLED spare': 'error string-count DS9',
  },
  imx101j: { 'U1.GND2>spare': 'error ground-pin U1' },
  iml204dg: {
    'R1=3.6k': 'error current-range R1',
    'R6=27k': 'error current-range R6',
    '-R6': 'error missing-setting U2',
    '-R7': 'error missing-setting U1',
    'R7=1.5Meg': 'error detection-resistor R7',
    'R7=2.7Meg': 'warning detection-resistor R7',
    'R7=2.7Meg; -DS4; U1.ICC4>GND': 'error detection-resistor R7',
    'R9=100': 'warning supply-resistor R9',
    '-R9; U1.BP>U3.BPS': 'warning supply-resistor U1',
    '-C7': 'error missing-bypass U2',
    '-C5': 'error missing-bypass U3',
    'U2.EXT>GND': 'error interface U2',
    'U1.EXT>U3.BPS': 'error interface U2',
    'U2.REF>U3.BPS': 'error interface U2',
    'U1.NC4>GND': 'warning floating-pin U1',
    'U2.GND2>spare': 'error ground-pin U2',
    '-DS8': 'warning unused-channel U2',
    'DS5<>': 'error reversed-string DS5',
    'DS6.count=10': 'error string-imbalance DS6',
    'DS1.count=52': 'error string-voltage DS1',
    'R4=300k': 'error overvoltage-margin R4',
    'T1.turns2=24': 'error reflected-order T1',
    'T1.turns1=56': 'warning switch-voltage U3',
    'V2.frequency=30k': 'warning dimming-frequency V2',
    'V2.frequency=20k; V2.duty=0.08': 'warning dimming-duty V2',
  },
};

/** What the datasheets allow, though the examples do otherwise. */
const SOUND = [
  ['mp4658', 'R1=80k; R4=196k'],
  ['mp4658', 'R1=402k; -DS2; -DS4; U1.LED2>U1.LED1; U1.LED4>U1.LED3'],
  ['mp4658', 'DS1.count=6; DS1.K>mid; +DS9 led-string mid U1.LED1 7'],
  ['mp4658', 'T1.dot1=top; T1.dot2=bottom; T1.dot3=bottom'],
  ['imx102u', 'R11=10k; -DS4; U1.ICC4>GND; C7=470n'],
  ['imx102u', `${ANALOG}; +V9 dc-source U1.ADIM GND 1.5`],
  ['imx102u', `${FILTERED}; +R99 resistor U1.ADIM GND 75k`],
  ['iml204dg', '-DS8; U2.ICC4>GND'],
];

const findingsOf = (id: string, edits: string, renamed = false) =>
  drawingFindings(compile(edited(id, edits, renamed).schematic));

describe.each([false, true])('with everything renamed: %s', (renamed) => {
  test.each([...examples.map(({ id }) => [id, '']), ...SOUND])('%s is sound: %s', (id, edits) => {
    expect(findingsOf(id, edits, renamed).map(({ message }) => message)).toEqual([]);
  });

  const cases = Object.entries(CASES).flatMap(([id, rows]) =>
    Object.entries(rows).map((row) => [id, ...row]),
  );
  test.each(cases)('%s with %s gives %s', (id, edits, expected) => {
    const [severity, rule, part] = expected.split(' ');
    const { schematic, refOf } = edited(id, edits, renamed);
    const matching = () =>
      drawingFindings(compile(schematic)).filter(
        (found) => found.rule === rule && found.parts.includes(refOf(part)),
      );
    const [finding] = matching();
    expect(finding?.severity).toBe(severity);
    expect(finding.remedy).toBeTruthy();
    if (!finding.change) return;
    const { part: target, param, value } = finding.change;
    const before = schematic.parts[target];
    schematic.parts[target] = { ...before, values: { ...before.values, [param]: value } };
    expect(matching()).toEqual([]);
  });
});

test("a finding carries the figures of the datasheet's equation", () => {
  const named = (id: string, edits: string, rule: string) =>
    findingsOf(id, edits).find((finding) => finding.rule === rule)!;
  const drain = named('mp4658', 'Q1.ratedVoltage=600', 'switch-voltage');
  expect(drain.value).toBeCloseTo(1.414 * 265 + ((2.4 * 19.2 + 0.8) * 58) / 22 + 60, 0);
  expect(drain.limit).toBe(540);
  const control = named('imx102u', 'C7=220n', 'control-capacitor');
  expect(control.limit! / ((10e-6 / (0.2 * 4 * 0.0999)) * 40 * 68e-6)).toBeCloseTo(1, 6);
  const detection = named('iml204dg', 'R7=2.7Meg', 'detection-resistor');
  expect(detection.change?.value).toBe(2.05e6);
});

test('a remedy for a divider goes to the value that its block stores', () => {
  const example = examples[0].open();
  const [{ change }] = drawingFindings(compile(example, { set: ['R4=150k'] }));
  expect(example.parts[change!.part].refs).toEqual(['R4', 'R5']);
  expect(change!.param).toBe('top');
});
