import { assumed, grouped, type Spread } from '../../kit/blocks';
import type { NumberParam } from '../../kit/definition';

const usual = (
  label: string,
  unit: string,
  spread: Spread,
  options?: Parameters<typeof assumed>[4],
): NumberParam => assumed(label, unit, spread, 'Usual for an off-line controller.', options);

export const figures = {
  frequency: usual('Frequency', 'Hz', 65e3, { atMost: 10e6 }),
  ...grouped('Modulator', {
    maxDuty: usual('Highest duty (0 to 1)', '', 0.75, { atMost: 0.99 }),
    blanking: usual('Leading-edge blanking', 's', 300e-9),
    senseLimit: usual('CS limit', 'V', 1),
    slope: usual('Slope compensation', 'V/s', 20e3, { atLeast: 0 }),
    driveVoltage: usual('DRV high level', 'V', 12),
    driveResistance: usual('DRV resistance', 'Ω', 10),
  }),
  ...grouped('Feedback', {
    pullUpVoltage: usual('FB pull-up voltage', 'V', 5),
    pullUpResistance: usual('FB pull-up', 'Ω', 10e3),
    feedbackOffset: usual('FB at zero current', 'V', 1, { atLeast: 0 }),
    feedbackDivision: usual('FB to CS division', '', 3),
    skipThreshold: usual('Cycles are skipped under', 'V', 1.2, { atLeast: 0 }),
  }),
  ...grouped('Start-up and protection', {
    brownIn: usual('Brown-in', 'V', 100),
    brownOut: usual('Brown-out', 'V', 70),
    supplyResistance: assumed(
      'HV to ground',
      'Ω',
      1e6,
      'It stands for the line sense and the supply of the chip.',
    ),
    softStart: usual('Soft start', 's', 4e-3),
    overloadThreshold: usual('FB overload threshold', 'V', 4.2),
    overloadDelay: usual('Overload delay', 's', 60e-3),
    restartDelay: usual('Pause after an overload', 's', 1),
  }),
};
