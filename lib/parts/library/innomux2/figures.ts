import { assumed, grouped } from '../../kit/blocks';
import { ratedVoltage } from '../../kit/board-params';
import type { TextParam, Values } from '../../kit/definition';
import { railFigures } from '../../kit/multi-output/rail-protection';
import { steeringFigures } from '../../kit/multi-output/steering';
import { primaryFigures } from '../../kit/multi-output/primary-figures';

const AS_INNOMUX = 'As on the InnoMux; no datasheet of this part was used.';

const option = (label: string, ...choices: string[]): TextParam => ({
  type: 'text',
  label,
  default: choices[0],
  choices,
  group: 'Options',
});

/** Every figure of the model. Each is a parameter of the part. */
export const figures = {
  dimming: option('PWM dimming', 'direct', 'filtered'),
  faultResponse: option('After a fault on a rail', 'auto-restart', 'latch-off'),
  ...primaryFigures,
  ...steeringFigures,

  ...grouped('BPS supply', {
    bypassVoltage: assumed('BPS', 'V', 5, AS_INNOMUX),
    bypassLimit: assumed('Most current from BPS', 'A', 50e-3, 'Its own and that of two drivers.'),
    bypassOn: assumed('BPS turn-on', 'V', 4.4, 'Above the reset level of an IML204DG.'),
    bypassHysteresis: assumed('BPS hysteresis', 'V', 0.4, 'Rides out the change of source.'),
    cvSupply: assumed('VCV1 above which it feeds BPS', 'V', 4.75, 'A 5 V rail, less 5%.'),
    supplyCurrent: assumed('Own current', 'A', 15e-3, 'It includes both gate drives.'),
    gateVoltage: assumed('GDR1 above VCV1', 'V', 5, 'It suits a logic-level MOSFET.'),
  }),

  ...grouped('Regulation', {
    reference: assumed('FB1 set point, and FBL at the highest VLED', 'V', 1.21, AS_INNOMUX),
    stayAlive: assumed('Lowest VLED', 'V', 15, AS_INNOMUX),
    rampTime: assumed('Start-up ramp', 's', 45e-3, 'From 10% to 100% of the set points.'),
    headroom: assumed('VSENSE set point', 'V', 0.5, 'The sinks need 0.3 V, and ripple the rest.'),
    loopGain: assumed(
      'VLED slew per volt of VSENSE error',
      'Hz',
      800,
      'Well under the pulse rate.',
    ),
    errorLimit: assumed(
      'Largest VSENSE error that counts',
      'V',
      0.5,
      'It limits the slew of VLED.',
    ),
    followTime: assumed(
      'Longest on-time that the set point falls ahead of VLED',
      's',
      1e-3,
      'At full slew this is 1% of a 40 V rail.',
    ),
    seekTime: assumed(
      'Longest on-time for the first rise to the strings',
      's',
      10e-3,
      'After it an LED load that is too heavy counts as an overload.',
    ),
  }),

  ...grouped('Dimming', {
    fullReference: assumed('Highest REFOUT', 'V', 1.5, 'Full scale of an IML204DG.'),
    logicThreshold: assumed('PWM threshold', 'V', 1.5, 'It suits 3.3 V and 5 V logic.'),
    filterTime: assumed('Time constant of filtered dimming', 's', 5e-3, 'For 5 kHz and more.'),
    offDelay: assumed('PWM low that ends filtered dimming', 's', 10e-3, 'The period at 100 Hz.'),
  }),

  ...railFigures,
  ...grouped('Other rail faults', {
    openFeedback: assumed(
      'FBL counts as open under',
      'V',
      0.05,
      'A divider for 200 V still gives more at the lowest VLED.',
    ),
    shortedRail: assumed(
      'VLED counts as shorted under',
      'V',
      7.5,
      'A shorted LED rail takes every pulse, and BPS is lost before 32 of them have passed.',
    ),
    ledRateLimit: {
      ...assumed('Highest pulse rate to the LED rail', 'Hz', 0, 'Depends on the design.', {
        atLeast: 0,
      }),
      zero: 'no limit',
    },
    rateLimitDelay: assumed('Time above that rate', 's', 1e-3, 'Outlasts the edges of dimming.'),
  }),

  ratedVoltage: { ...ratedVoltage(650), label: 'Rated drain voltage' },
};

export type Figures = Values<typeof figures>;
