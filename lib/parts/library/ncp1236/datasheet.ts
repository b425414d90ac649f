import { assumed, grouped, listed, type Spread } from '../../kit/blocks';
import type { AbsoluteMaximum, TextParam, Values } from '../../kit/definition';

export const text = (section: string): string => `NCP1236/D, ${section}`;
const table = (section: string): string => text(`Electrical Characteristics: ${section}`);
const range = (min: number, typ: number, max: number): Spread => ({ min, typ, max });

const SUPPLY = table('Supply');
const LINE = table('Brown-out');
const OSCILLATOR = table('Oscillator');
const SENSE = table('Current Sense');
const OVERPOWER = table('Overpower Compensation');
const FEEDBACK = table('Feedback');
const FOLDBACK = table('Frequency Foldback');
const SKIP = table('Skip-Cycle Mode');
const OVERLOAD = table('Overcurrent Protection');
const LATCH = table('Latch-off Input');
const HEAT = table('Temperature Shutdown');

const option = (label: string, ...choices: string[]): TextParam => ({
  type: 'text',
  label,
  default: choices[0],
  choices,
});

/** Every figure of the model, for the 65 kHz part. Each is a parameter of the part. */
export const datasheet = {
  version: option('Version (on overload A latches, and B restarts)', 'B', 'A'),
  supplyFaultResponse: option('After VCC overvoltage (unverified)', 'latch-off', 'auto-restart'),

  ...grouped('Supply and start-up', {
    startHeadroom: listed('HV that the start-up source needs', 'V', { typ: 30, max: 60 }, SUPPLY),
    inhibitCurrent: listed('Start-up current at 0 V', 'A', range(0.2e-3, 0.5e-3, 0.8e-3), SUPPLY),
    startCurrent: listed('Start-up current', 'A', range(3e-3, 6e-3, 9e-3), SUPPLY),
    inhibitLevel: listed('VCC for the full start-up current', 'V', range(0.4, 1, 1.6), SUPPLY),
    leakage: listed('HV leakage at 500 V', 'A', { typ: 25e-6, max: 50e-6 }, SUPPLY),
    supplyOn: listed('VCC(on)', 'V', range(11, 12, 13), SUPPLY),
    supplyMin: listed('VCC(min)', 'V', range(9.5, 10.5, 11.5), SUPPLY),
    supplyOff: listed('VCC(off)', 'V', range(8.5, 9.5, 10.5), SUPPLY),
    supplyReset: listed('VCC(reset)', 'V', range(3.6, 5, 6), SUPPLY),
    supplyOvervoltage: listed('VCC overvoltage', 'V', range(25, 26.5, 28), SUPPLY),
    supplyFilter: listed('Filter on VCC', 's', range(7e-6, 10e-6, 13e-6), SUPPLY),
    runningCurrent: listed('ICC, DRV open', 'A', range(1.2e-3, 1.8e-3, 2.2e-3), SUPPLY),
    idleCurrent: listed('ICC in skip, or off', 'A', range(0.67e-3, 0.9e-3, 1.13e-3), SUPPLY),
    faultCurrent: listed('ICC in a fault', 'A', range(0.4e-3, 0.7e-3, 1e-3), SUPPLY),
    brownIn: listed('Brown-in', 'V', range(92, 107, 122), LINE),
    brownOut: listed('Brown-out', 'V', range(79, 92, 105), LINE),
    brownOutDelay: listed('Brown-out delay', 's', range(47e-3, 68e-3, 90e-3), LINE),
  }),

  ...grouped('Oscillator and driver', {
    frequency: listed('Frequency', 'Hz', range(60e3, 65e3, 70e3), OSCILLATOR, { atMost: 1e6 }),
    maxDuty: listed('Highest duty (0 to 1)', '', range(0.75, 0.8, 0.85), OSCILLATOR, {
      atMost: 0.9,
    }),
    jitter: assumed(
      'Jitter, either way',
      '%',
      0,
      'The chip has 4, 6 or 8 % (min, typ, max). Jitter slows fast mode, so it is off.',
      { atLeast: 0, atMost: 10 },
    ),
    jitterRate: listed('Jitter rate', 'Hz', range(85, 125, 165), OSCILLATOR),
    foldbackStart: listed('FB where foldback begins', 'V', range(1.8, 2, 2.2), FOLDBACK),
    foldbackEnd: listed('FB where foldback ends', 'V', range(1.22, 1.35, 1.48), FOLDBACK),
    lowestFrequency: listed('Lowest frequency', 'Hz', range(22e3, 27e3, 32e3), FOLDBACK),
    skipIn: listed('FB where skip begins', 'V', range(0.63, 0.7, 0.77), SKIP),
    skipOut: listed('FB where skip ends', 'V', range(0.72, 0.8, 0.88), SKIP),
    driveEdge: listed(
      'DRV edge into 1 nF',
      's',
      { typ: 40e-9, max: 70e-9 },
      table('Output Driver'),
    ),
    driveClamp: assumed('DRV clamp', 'V', 13.5, 'Unverified. This is the figure of the NCP1247.'),
  }),

  ...grouped('Current sense and feedback', {
    senseLimit: listed('CS limit', 'V', range(0.66, 0.7, 0.74), SENSE),
    blanking: listed('Leading-edge blanking', 's', range(190e-9, 250e-9, 310e-9), SENSE),
    senseDelay: listed('Delay from CS to DRV', 's', { typ: 80e-9, max: 110e-9 }, SENSE),
    stopLevel: listed('CS level of an immediate fault', 'V', range(0.95, 1.05, 1.15), SENSE),
    stopBlanking: listed('Its blanking', 's', range(90e-9, 120e-9, 150e-9), SENSE),
    ramp: listed('Slope compensation × period', 'V', 0.5, SENSE, { atLeast: 0 }),
    rampStart: assumed(
      'Duty at which the ramp starts',
      '',
      0.4,
      'Unverified. The table gives only the slope.',
      { atLeast: 0, atMost: 1 },
    ),
    softStart: listed('Soft start', 's', range(2.8e-3, 4e-3, 5.2e-3), SENSE),
    pullUpResistance: listed('FB pull-up', 'Ω', range(15e3, 20e3, 25e3), FEEDBACK),
    pullUpVoltage: listed('FB pull-up voltage', 'V', range(4.3, 5, 5.7), FEEDBACK),
    feedbackDivision: listed('FB to CS division', '', range(4.7, 5, 5.3), FEEDBACK),
  }),

  ...grouped('Overpower compensation', {
    // The limits are those of the current at 365 V, over the 240 V that it lies above the start.
    overpowerGain: listed(
      'Current out of CS for each volt on HV',
      'A/V',
      range(105e-6 / 240, 0.54e-6, 150e-6 / 240),
      OVERPOWER,
      { atLeast: 0 },
    ),
    overpowerStart: listed('HV at which it starts', 'V', 125, OVERPOWER),
    overpowerFull: listed('FB above which it is whole', 'V', range(2.12, 2.35, 2.58), OVERPOWER),
    overpowerNone: listed('FB below which there is none', 'V', 2.15, OVERPOWER),
    peakMemory: assumed(
      'Time constant with which the peak of HV is forgotten',
      's',
      0.2,
      'The chip samples each peak. A decaying peak detector stands for that.',
      { atLeast: 1e-3 },
    ),
  }),

  ...grouped('Protection', {
    overloadDelay: listed('Overload timer', 's', range(98e-3, 128e-3, 168e-3), OVERLOAD),
    restartDelay: listed('Pause before a restart', 's', range(0.85, 1, 1.35), OVERLOAD),
    latchHigh: listed('LATCH upper trip', 'V', range(2.35, 2.5, 2.65), LATCH),
    latchHighFilter: listed('Filter on the upper trip', 's', range(35e-6, 50e-6, 70e-6), LATCH),
    latchLow: listed('LATCH lower trip', 'V', range(0.76, 0.8, 0.84), LATCH),
    latchLowFilter: listed('Filter on the lower trip', 's', 350e-6, LATCH),
    latchCurrent: listed('LATCH current', 'A', range(65e-6, 95e-6, 105e-6), LATCH),
    latchStartCurrent: listed('The same in soft start', 'A', range(130e-6, 190e-6, 210e-6), LATCH),
    latchClamp: listed('LATCH when open', 'V', range(1, 1.2, 1.4), LATCH),
    latchClampAt1mA: listed('LATCH with 1 mA into it', 'V', range(2, 2.4, 3), LATCH),
  }),

  ...grouped('Heat', {
    shutdownTemperature: listed('Thermal shutdown', '°C', range(135, 150, 165), HEAT),
    shutdownHysteresis: listed('Thermal hysteresis', '°C', range(20, 30, 40), HEAT),
    thermalResistance: listed(
      'Junction to ambient',
      '°C/W',
      162,
      text('Maximum Ratings, on 50 mm² of copper'),
    ),
    thermalTimeConstant: assumed(
      'Thermal time constant',
      's',
      10,
      'Not given. The order of an SOIC package on a board.',
    ),
  }),
};

export type Figures = Values<typeof datasheet>;

export const absoluteMaximum: AbsoluteMaximum = {
  source: text('Maximum Ratings'),
  reference: 'GND',
  pins: Object.fromEntries(
    Object.entries({ LATCH: 10, FB: 10, CS: 10, DRV: 20, VCC: 28, HV: 500 }).map(([pin, max]) => [
      pin,
      { min: -0.3, max },
    ]),
  ),
  junctionTemperature: 150,
};
