import { assumed, grouped, listed } from '../../kit/blocks';
import type { AbsoluteMaximum, TextParam, Values } from '../../kit/definition';
import { railFigures } from '../../kit/multi-output/rail-protection';
import { steeringFigures } from '../../kit/multi-output/steering';

export const text = (section: string): string => `InnoMux rev. B, ${section}`;
const table = (section: string): string => text(`parameter table: ${section}`);

const SUPPLY = table('Pin Description and Parameters');
const FEEDBACK = table('FB/IS Pins');
const REGULATION = table('LED Regulation Pins');
const CONTROL = table('LED Control Pins');
const OTHER = table('Other Parameters');
const START_UP = text('Start-Up');

const mismatch = (channel: number) =>
  listed(`ICC${channel} current error`, '', { min: -0.03, typ: 0, max: 0.03 }, REGULATION, {
    atLeast: -0.5,
    atMost: 0.5,
  });
const powerLimit = (level: number, hertz: number) =>
  listed(`Power limit, level ${level}`, 'Hz', hertz, text('Tables 3 and 4'));
const boundary = (level: number, ohms: number) =>
  assumed(
    `PLIM resistor between levels ${level} and ${level + 1}`,
    'Ω',
    ohms,
    'The geometric mean of the two listed resistors.',
  );

/** Table 3: the resistor on a PLIM pin, for each level. */
export const LIMIT_OHMS = [5.1e3, 10e3, 22e3, 39e3];
/** The range of that resistor's time constant, where the pin has a capacitor. */
export const LIMIT_SECONDS = [100e-6, 250e-6] as const;

/** °C/W. */
export const THERMAL_RESISTANCE = { HSOP: 58, QFN: 69 };

const options = {
  faultResponse: {
    type: 'text',
    label: 'After overvoltage, overload or power limit',
    default: 'auto-restart',
    choices: ['auto-restart', 'latch-off'],
    group: 'Factory options',
  },
  hybridPwm: {
    type: 'text',
    label: 'PWM in hybrid dimming',
    default: 'normal',
    choices: ['normal', 'sequenced'],
    group: 'Factory options',
  },
} as const satisfies Record<string, TextParam>;

/** Every figure of the model. Each is a parameter of the part. */
export const datasheet = {
  ...options,

  ...grouped('Supply', {
    bypassVoltage: listed('BP voltage', 'V', { min: 4.75, typ: 5, max: 5.25 }, SUPPLY),
    bypassUndervoltage: listed('BP undervoltage', 'V', 4.4, SUPPLY),
    bypassHysteresis: assumed(
      'BP hysteresis',
      'V',
      0.2,
      'Not given. It wakes under the lowest BP.',
    ),
    bypassLimit: assumed('BP current limit', 'A', 60e-3, 'Not given. Twice the listed full load.'),
    supplyCurrent: listed('BP current', 'A', 18e-3, SUPPLY),
    standbyCurrent: listed('BP current in standby', 'A', 6e-3, SUPPLY),
    cv2Supply: listed('Lowest VCV2 that supplies BP', 'V', 8, SUPPLY),
    cv2SupplyStandby: listed('Lowest VCV2 that supplies BP in standby', 'V', 5.8, SUPPLY),
    stayAlive: listed('Lowest VLED', 'V', 15, SUPPLY),
  }),

  ...grouped('Regulation', {
    reference: listed('Reference', 'V', { min: 1.195, typ: 1.21, max: 1.225 }, OTHER),
    shuntThreshold: listed('Shunt threshold ÷ reference', '', 1.08, FEEDBACK),
    cvShuntCurrent: listed('VCV1 shunt', 'A', { min: 17e-3, typ: 20e-3 }, FEEDBACK),
    ledShuntCurrent: listed('VLED shunt', 'A', { min: 8.5e-3, typ: 10e-3 }, FEEDBACK),
    gateResistance: listed('GDR resistance', 'Ω', { typ: 30, max: 35 }, table('Gate Drive Pins')),
    controlCurrent: listed('CTRL current limit', 'A', 10e-6, REGULATION),
    controlUpGain: listed('CTRL gain upwards', 'A/V', 8.25e-6, REGULATION),
    controlDownGain: listed('CTRL gain downwards, for each pulse', 'C/V', 0.4125e-9, REGULATION),
    controlRange: listed('ICC error over which those gains hold', 'V', 0.3, REGULATION),
    headroom: assumed('Lowest ICC at no current', 'V', 0.3, 'No target is given.'),
    dropoutResistance: assumed(
      'Sink resistance in dropout',
      'Ω',
      2,
      'Not given. The target for the lowest ICC rises with the current by as much.',
    ),
  }),

  ...steeringFigures,

  ...grouped('Start-up', {
    ledFirstStage: listed('VLED before CV2 starts ÷ its maximum', '', 0.2, START_UP),
    cv2FirstStage: listed('VCV2 before CV1 starts ÷ its target', '', 0.2, START_UP),
    cv1FirstStage: listed('VCV1 before the ramp ÷ its target', '', 0.1, START_UP, { atMost: 0.9 }),
    rampCurrent: listed('CTRL current during the ramp', 'A', 1.25e-6, REGULATION),
    detectionCurrent: assumed(
      'ICC current during the ramp',
      'A',
      100e-6,
      'The datasheet says only "a small amount".',
    ),
    lowVoltageLimit: listed(
      'Highest VLED that may start with a shorted string',
      'V',
      55,
      text('LED String Configuration Detection'),
    ),
  }),

  ...grouped('LED current', {
    senseVoltage: listed('IS voltage', 'V', { min: 1.45, typ: 1.5, max: 1.55 }, CONTROL),
    currentGain: listed('ICC current ÷ IS current', '', { min: 633, typ: 666, max: 699 }, CONTROL),
    lowestCurrent: listed('Lowest ICC current', 'A', 5e-3, REGULATION),
    highestCurrent: listed('Highest ICC current', 'A', 0.24, REGULATION),
    mismatch1: mismatch(1),
    mismatch2: mismatch(2),
    mismatch3: mismatch(3),
    mismatch4: mismatch(4),
    clampVoltage: listed('ICC clamp', 'V', { typ: 60, max: 65 }, REGULATION),
    clampCurrent: assumed(
      'ICC clamp current',
      'A',
      { min: 4e-6, typ: 4e-6 },
      'The datasheet gives only this minimum.',
    ),
  }),

  ...grouped('Dimming', {
    logicThreshold: assumed(
      'PWM and LEDEN threshold',
      'V',
      { min: 1.5, typ: 1.9, max: 2.3 },
      'Only the limits for low and high are given.',
    ),
    logicPullDown: assumed('PWM and LEDEN pull-down', 'Ω', 1e6, 'Not given. An open pin is low.'),
    modeThreshold: assumed(
      'ADIM level that selects PWM dimming',
      'V',
      { min: 2.4, typ: 2.45, max: 2.5 },
      'Only the limits are given.',
    ),
    sequenceResistance: assumed(
      'Largest ADIM pull-up for sequenced PWM',
      'Ω',
      32e3,
      'The geometric mean of the listed 10 kΩ and 100 kΩ.',
    ),
    filterCurrent: assumed(
      'ADIM current while APWM is high',
      'A',
      { min: 17.5e-6, typ: 20e-6, max: 21.5e-6 },
      'The table has no typical value. This gives 1.5 V across the recommended 75 kΩ.',
    ),
    standbyDelay: assumed(
      'Low time that stops the LED regulator',
      's',
      10e-3,
      'The period at 100 Hz, the lowest PWM frequency.',
    ),
  }),

  ...railFigures,

  ...grouped('Power limit', {
    powerLimit1: powerLimit(1, 30e3),
    powerLimit2: powerLimit(2, 41e3),
    powerLimit3: powerLimit(3, 56e3),
    powerLimit4: powerLimit(4, 78e3),
    limitBoundary1: boundary(1, 7.1e3),
    limitBoundary2: boundary(2, 14.8e3),
    limitBoundary3: boundary(3, 29.3e3),
    limitTimeConstant: assumed(
      'Shortest PLIM time constant that counts as a capacitor',
      's',
      50e-6,
      'Half of the shortest that is recommended.',
      { atMost: 1e-3 },
    ),
    doublePowerTime: assumed(
      'Time allowed at twice the limit',
      's',
      { min: 10e-3, typ: 12e-3 },
      'The datasheet promises at least 10 ms.',
    ),
  }),

  ...grouped('String protection', {
    imbalanceThreshold: assumed(
      'ICC above the lowest that disables a string',
      'V',
      { min: 8, typ: 8.5, max: 9 },
      'Only the limits are given.',
    ),
    openThreshold: assumed('ICC level of an open or unused pin', 'V', 0.1, 'Not given.'),
    openContrast: assumed(
      'Other ICC level that shows a low pin to be faulty',
      'V',
      3,
      'Not given. An open string is found before the healthy ones reach the imbalance level.',
    ),
    shortMargin: assumed('ICC counts as shorted within, of VLED', 'V', 2, 'Not given.'),
    stringFaultDelay: assumed('On-time before a string fault', 's', 1e-3, 'Not given.'),
  }),

  ...grouped('Heat', {
    protectionTemperature: listed('Thermal protection', '°C', { min: 130, typ: 142 }, OTHER),
    protectionHysteresis: listed('Thermal hysteresis', '°C', 67, OTHER),
    shutdownTemperature: listed('Thermal latch-off', '°C', 150, OTHER),
    thermalResistance: listed(
      'Junction to ambient',
      '°C/W',
      THERMAL_RESISTANCE.HSOP,
      text('Thermal Resistance, on 0.36 square inches of copper'),
    ),
    thermalTimeConstant: assumed(
      'Thermal time constant',
      's',
      10,
      'Not given. The order of such a package on a board.',
    ),
  }),
};

export type Datasheet = typeof datasheet;
export type Figures = Values<Datasheet>;

const limits = (names: string, max: number, min = -0.3) =>
  names.split(' ').map((name) => [name, { min, max }] as const);

export const absoluteMaximum: AbsoluteMaximum = {
  source: text('Absolute Maximum Ratings'),
  reference: 'GND',
  pins: Object.fromEntries([
    ...limits('BP IS CTRL ADIM PWM LEDEN SR FWC ACK REQ PLIM1 PLIM2 CDR1 CDR2 FB1 FB2 FB3', 6),
    ...limits('VCV1 VCV2', 25),
    ...limits('VLED', 125),
    ...limits('GDR1 GDR2', 30),
    ...limits('ICC1 ICC2 ICC3 ICC4', 60, -0.5),
  ]),
  junctionTemperature: 150,
};
