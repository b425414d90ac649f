import { assumed, grouped, listed } from '../../kit/blocks';
import type { AbsoluteMaximum, Values } from '../../kit/definition';

const table = (section: string): string => `IML204DG rev. C, parameter table: ${section}`;
export const text = (section: string): string => `IML204DG rev. C, ${section}`;

const CONTROL = table('Control Functions');
const CURRENT = table('LED Current Control');
const OTHER = table('Other Parameters');

/** The range of the resistor on IS. */
export const SETTING_OHMS = [4e3, 24e3] as const;
/** The highest voltage of a string. */
export const HIGHEST_STRING = 150;

const mismatch = (channel: number) =>
  listed(`ICC${channel} current error`, '', { min: -0.03, typ: 0, max: 0.03 }, CURRENT, {
    atLeast: -0.5,
    atMost: 0.5,
  });

/** Every figure of the model. Each is a parameter of the part. */
export const datasheet = {
  ...grouped('Supply and standby', {
    resetThreshold: listed('BP reset', 'V', { min: 3.4, typ: 3.8, max: 4.2 }, CONTROL),
    resetHysteresis: assumed(
      'BP hysteresis',
      'V',
      0.1,
      "Not given. It exceeds the drop of the chip's own current across the 10 Ω at BP.",
    ),
    supplyCurrent: listed('BP current with 24 kΩ on IS', 'A', 3.6e-3, CONTROL),
    standbyCurrent: listed('BP current in standby', 'A', { typ: 0.1e-3, max: 0.2e-3 }, CONTROL),
    standbyDelay: listed(
      'EN low before standby',
      's',
      { min: 0.015, typ: 0.025, max: 0.06 },
      OTHER,
    ),
    enableThreshold: assumed('EN threshold', 'V', 1.5, 'Not given. It suits 3.3 V and 5 V logic.'),
  }),

  ...grouped('LED current', {
    currentGain: listed('ICC current ÷ IS current', '', 320, CURRENT),
    fullReference: listed('REF at full brightness', 'V', 1.5, CURRENT),
    mismatch1: mismatch(1),
    mismatch2: mismatch(2),
    mismatch3: mismatch(3),
    mismatch4: mismatch(4),
    dropoutResistance: assumed(
      'Sink in dropout',
      'Ω',
      2.5,
      'The highest compliance voltage, 0.3 V, at 120 mA.',
    ),
    senseResistance: assumed('VSENSE output resistance', 'Ω', 100, 'Not given.'),
  }),

  ...grouped('String detection', {
    detectionThreshold: listed('ICC level that shows a string', 'V', 0.1, CURRENT),
    detectionCurrent: assumed(
      'ICC current during detection',
      'A',
      100e-6,
      'Not given. Enough to load a string, too little to light it.',
    ),
    railCurrent: listed('VLED current that ends detection', 'A', 20e-6, OTHER),
    shortRailCurrent: assumed(
      'VLED current under which a high ICC is a short',
      'A',
      10e-6,
      'No test is given. No whole string conducts at half the rail that ends detection.',
    ),
    shortShare: listed(
      'Current after a short at start-up ÷ full scale',
      '',
      0.1,
      text('Start-Up and LED Detection'),
      { atMost: 1 },
    ),
    filterTime: assumed(
      'Filter of detection, REF and IS',
      's',
      20e-6,
      'Not given. It lets a pin settle, and outlasts the spike of a pulse on the rail.',
    ),
  }),

  ...grouped('Protection', {
    imbalanceThreshold: listed(
      'ICC protection limit',
      'V',
      { min: 8.5, typ: 9, max: 9.5 },
      CURRENT,
    ),
    stringFaultDelay: assumed(
      'On-time before a string is disabled',
      's',
      1e-3,
      'Not given. Short enough that a shorted string does not overheat the die.',
    ),
    openContrast: assumed(
      'Level of another ICC that shows an open string',
      'V',
      3,
      'Not given. An open string must be found before it has lifted the rail far.',
    ),
    loneOpenDelay: assumed(
      'On-time before an open string is disabled with no such ICC',
      's',
      50e-3,
      'Not given. It leaves the rail time to rise.',
    ),
    referenceLimit: assumed('REF out of range above', 'V', 1.8, 'Not given. 20% over full scale.'),
    shortedSetting: assumed(
      'IS counts as shorted under',
      'Ω',
      3e3,
      'Not given. The smallest resistor allowed is 4 kΩ.',
    ),
    clampVoltage: listed('ICC clamp', 'V', 50, CURRENT),
    clampCurrent: listed('Most that an ICC clamp may carry', 'A', 4e-6, CURRENT),
  }),

  ...grouped('Heat', {
    shutdownTemperature: listed('Thermal shutdown', '°C', { min: 125, typ: 125 }, OTHER),
    shutdownHysteresis: listed('Thermal hysteresis', '°C', { min: 50, typ: 50 }, OTHER),
    thermalResistance: listed(
      'Junction to ambient',
      '°C/W',
      84,
      text('Thermal Resistance: low-conductivity board (49 °C/W on the high-conductivity one)'),
    ),
    thermalTimeConstant: assumed(
      'Thermal time constant',
      's',
      10,
      'Not given. The order of an SO-16 package on a board.',
    ),
  }),
};

export type Figures = Values<typeof datasheet>;

const rated = (min: number, max: number, pins: string[]) =>
  pins.map((pin) => [pin, { min, max }] as const);

export const absoluteMaximum: AbsoluteMaximum = {
  source: text('Absolute Maximum Ratings'),
  reference: 'GND',
  pins: Object.fromEntries([
    ...rated(-0.5, datasheet.clampVoltage.default, ['ICC1', 'ICC2', 'ICC3', 'ICC4']),
    ...rated(-0.5, 175, ['VLED']),
    ...rated(-0.3, 6, ['BP', 'IS', 'EXT', 'VSENSE', 'EN', 'REF']),
  ]),
  junctionTemperature: 150,
};
