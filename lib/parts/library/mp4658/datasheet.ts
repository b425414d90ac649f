import { assumed, grouped, listed } from '../../kit/blocks';
import type { AbsoluteMaximum, Values } from '../../kit/definition';

const table = (section: string): string =>
  `MP4658 rev. 1.0, Electrical Characteristics: ${section}`;
export const text = (section: string): string => `MP4658 rev. 1.0, ${section}`;

const SUPPLY = table('VIN Supply');
const CURRENT = table('LED Current Regulation');
const PROTECTION = table('LED Driver Protection');

const mismatch = (channel: number) =>
  listed(`LED${channel} current error`, '', { min: -0.01, typ: 0, max: 0.01 }, CURRENT, {
    atLeast: -0.5,
    atMost: 0.5,
  });

/** Every figure of the model. Each is a parameter of the part. */
export const datasheet = {
  ...grouped('Supply and start-up', {
    uvloRising: listed('VIN turn-on', 'V', { min: 4.5, typ: 4.79, max: 5.5 }, SUPPLY),
    uvloHysteresis: listed('VIN hysteresis', 'V', 0.5, SUPPLY),
    quiescentCurrent: assumed(
      'Quiescent current',
      'A',
      { typ: 0.4e-3, max: 0.5e-3 },
      'The datasheet gives only the maximum.',
    ),
    readyThreshold: assumed(
      'FB level that permits the LEDs',
      'V',
      1.08,
      'No start-up order is given. VOUT comes first, to 90% of its set point.',
    ),
    presetTime: assumed(
      'COMP2 preset after waking',
      's',
      100e-6,
      'A chip that woke with COMP2 low would cut the power that feeds it.',
    ),
  }),

  ...grouped('LED current', {
    isetVoltage: listed('ISET voltage', 'V', { min: 1.53, typ: 1.58, max: 1.63 }, CURRENT),
    currentConstant: listed(
      'String current × ISET resistor',
      'V',
      { min: 15760, typ: 16000, max: 16240 },
      CURRENT,
    ),
    currentLimit: assumed(
      'Highest string current',
      'A',
      0.2,
      'The rated current. Nothing is said of a smaller ISET resistor.',
    ),
    mismatch1: mismatch(1),
    mismatch2: mismatch(2),
    mismatch3: mismatch(3),
    mismatch4: mismatch(4),
    headroomAt1mA: listed('Lowest LEDx at 1 mA', 'V', 0.176, CURRENT),
    headroomAt200mA: listed('Lowest LEDx at 200 mA', 'V', 0.56, CURRENT),
    dropoutResistance: assumed(
      'Sink resistance in dropout',
      'Ω',
      1.7,
      'Not given. It leaves 0.2 V to spare under the regulated level.',
    ),
    sinkLeakage: assumed(
      'LEDx resistance to ground',
      'Ω',
      10e6,
      'Not given. It sets where a pin rests while its sink is off.',
    ),
  }),

  ...grouped('Dimming', {
    logicThreshold: assumed(
      'PDIM and ADIM threshold',
      'V',
      { min: 0.4, typ: 1, max: 1.5 },
      'Only the limits for low and high are given.',
    ),
    dimmingPullDown: listed('PDIM and ADIM pull-down', 'Ω', 1e6, table('PWM Dimming')),
    standbyDelay: listed('Low time before CV mode', 's', 30e-3, table('PWM Dimming')),
    analogFrequency: listed('Lowest analog dimming frequency', 'Hz', 5e3, table('Analog Dimming')),
    fastRise: listed('Soft PWM rise, low impedance', 's', 0.7e-3, table('Analog Dimming')),
    slowRise: listed('Soft PWM rise, high impedance', 's', 3e-3, table('Analog Dimming')),
    slowImpedance: assumed(
      'ADIM impedance for the slow rise',
      'Ω',
      { min: 15e3, typ: 20e3, max: 25e3 },
      'The datasheet leaves 15 to 25 kΩ open.',
    ),
  }),

  ...grouped('Control loops', {
    reference: listed('FB reference', 'V', { min: 1.182, typ: 1.2, max: 1.218 }, table('VFB')),
    feedbackPullDown: listed('FB pull-down', 'Ω', 1e6, table('VFB')),
    comp1Transconductance: listed('COMP1 transconductance', 'A/V', 720e-6, table('COMP1')),
    comp1Saturation: listed('COMP1 saturated current', 'A', 90e-6, table('COMP1')),
    comp2Transconductance: listed('COMP2 transconductance', 'A/V', 260e-6, table('COMP2')),
    comp2Saturation: listed('COMP2 saturated current', 'A', 45e-6, table('COMP2')),
    openLoopGain: listed('Open-loop gain', 'dB', 70, table('COMP1 and COMP2'), { atMost: 200 }),
    lowClamp: listed('COMP low clamp', 'V', 1, table('COMP1 and COMP2')),
    highClamp: listed('COMP high clamp', 'V', 2.5, table('COMP1 and COMP2')),
    clampResistance: assumed(
      'COMP clamp resistance',
      'Ω',
      50,
      'Not given. Small beside any compensation network.',
    ),
    followResistance: assumed(
      'COMP1 follows COMP2 in CV mode through',
      'Ω',
      100,
      'Otherwise the power would stop while COMP1 climbs, each time that the LEDs are enabled.',
    ),
    optHigh: listed('OPT when stopped', 'V', 3.3, table('OPT')),
    optCurrent: listed('OPT source current', 'A', 20e-3, table('OPT')),
  }),

  ...grouped('Protection', {
    feedbackOvervoltage: listed('FB overvoltage ÷ reference', '', 1.24, table('VFB')),
    feedbackHysteresis: assumed(
      'FB overvoltage hysteresis',
      'V',
      20e-3,
      'Not given. With none, ripple would trip it in every cycle.',
    ),
    feedbackOpen: listed('FB open threshold', 'V', 0.5, table('VFB')),
    feedbackBlanking: assumed(
      'FB open blanking after waking',
      's',
      20e-3,
      'Fed from a 12 V rail, the chip wakes with FB under the threshold and could never start.',
    ),
    ovpThreshold: listed('OVP threshold', 'V', 2.4, PROTECTION),
    ovpHysteresis: listed('OVP hysteresis', 'V', 0.2, PROTECTION),
    ovpLatch: listed('OVP latch threshold', 'V', 3, PROTECTION),
    openThreshold: listed('LEDx open threshold', 'V', 0.1, PROTECTION),
    shortThreshold: listed('LEDx short threshold', 'V', 5, PROTECTION),
    shortDelay: listed('LEDx short delay', 's', 5e-3, PROTECTION),
    groundDelay: listed(
      'LEDx to ground delay',
      's',
      30e-3,
      text('LEDx Short-to-Ground Protection'),
    ),
    groundThreshold: assumed(
      'LEDx to ground threshold',
      'V',
      0.1,
      'The datasheet says only "low". This is its threshold for an open string.',
    ),
    saturationMargin: assumed(
      'COMP1 counts as saturated within',
      'V',
      0.05,
      'The datasheet says only "saturated". This is the distance from the high clamp.',
    ),
    faultResistance: listed('FF pull-down', 'Ω', 270, CURRENT),
  }),

  ...grouped('Heat', {
    shutdownTemperature: listed('Thermal shutdown', '°C', 150, PROTECTION),
    shutdownHysteresis: listed('Thermal hysteresis', '°C', 25, PROTECTION),
    thermalResistance: listed('Junction to ambient', '°C/W', 80, text('Thermal Resistance')),
    thermalTimeConstant: assumed(
      'Thermal time constant',
      's',
      10,
      'Not given. The order of an SOIC package on a board.',
    ),
  }),
};

export type Figures = Values<typeof datasheet>;

const upTo = (max: number, pins: string[]) =>
  Object.fromEntries(pins.map((pin) => [pin, { min: -0.3, max }]));

export const absoluteMaximum: AbsoluteMaximum = {
  source: text('Absolute Maximum Ratings'),
  reference: 'GND',
  pins: {
    ...upTo(38, ['VIN']),
    ...upTo(80, ['LED1', 'LED2', 'LED3', 'LED4']),
    ...upTo(12, ['FF']),
    ...upTo(6.5, ['PDIM', 'OPT', 'FB', 'COMP2', 'COMP1', 'OVP', 'ISET', 'ADIM']),
  },
  junctionTemperature: 150,
  power: 1.56,
};
