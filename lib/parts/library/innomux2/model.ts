import {
  above,
  all,
  always,
  any,
  choose,
  constant,
  described,
  heldFor,
  latch,
  later,
  laterCondition,
  min,
  never,
  not,
  quiet,
  scale,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { biasCurrent, regulatorCurrent, undervoltageLockout } from '../../kit/blocks';
import type { Readouts } from '../../kit/definition';
import { meterPulses } from '../../kit/multi-output/pulse-meter';
import { steer } from '../../kit/multi-output/steering';
import { primary } from '../../kit/multi-output/primary';
import { logicOutput, rectifierDrive } from '../../kit/multi-output/rectifier';
import { chipOf, type Chip, type Context } from './chip';
import { dim } from './dimming';
import { guardRails } from './rail-guards';
import { regulate } from './regulation';

const REGULATOR_OHMS = 1;
const SOURCE_HYSTERESIS = 0.1;
const BIAS_KNEE_VOLTS = 3;
const DRIVER_OHMS = 10;
/** A fault that is still there after a restart trips again within this long of the LEDs' start. */
const RECOVERY_SECONDS = 20e-3;

export function model(context: Context): Readouts {
  const chip = chipOf(context);
  const { pin, sheet, event } = chip;
  bypassSupply(chip);
  const awake = undervoltageLockout(chip, pin.BPS, {
    rising: sheet.bypassOn,
    hysteresis: sheet.bypassHysteresis,
    onWaking: 'the secondary side takes control and brings up VLED',
    onSleeping: 'the secondary side is reset',
  });

  const working = laterCondition(() => side.active);
  const running = all(awake, working, not(laterCondition(() => restarting)));
  const permitted = laterCondition(() => regulation.ramped);
  const { ledsOn, brightness } = dim(chip, permitted);
  const regulation = regulate(chip, { running, ledsOn });
  // Ahead of the primary, so that a fault is reported before the latch-off that it causes.
  const fault = guardRails(chip, {
    running,
    regulation,
    tick: laterCondition(() => steering.tick),
    ledRate: later(() => rates[1]),
  });

  const latches = sheet.faultResponse === 'latch-off';
  const side = primary(context, sheet, {
    request: laterCondition(() => request),
    latchOff: latches ? fault : never,
  });
  const restarting = latch({ set: latches ? never : fault, reset: not(side.active) });
  const steering = steer(sheet, {
    cvAsks: [regulation.cvAsks],
    ledAsks: regulation.ledAsks,
    firing: side.firing,
    primaryOn: side.on,
    rectifying: rectifierDrive(context, sheet, side, awake),
    stop: not(running),
  });
  // Only a request ends the primary's free running, so one is made on waking.
  const request: Condition = any(steering.wanted, all(awake, not(side.handedOver)));
  const { feeding, rates } = meterPulses(steering);

  logicOutput(context, 'ENOUT', ledsOn);
  drive(context, ['REFOUT', 'GND'], choose(awake, brightness, 0));
  drive(context, ['GDR1', 'VCV1'], choose(all(awake, steering.gates[0]), sheet.gateVoltage, 0));

  event({
    kind: 'auto-restart',
    when: restarting,
    consequence: 'no more pulses are asked for, and the primary will start anew',
  });
  const quietRun = all(described(always, 'no fault came back'), quiet(regulation.ramped));
  const restarted = latch({ set: restarting, reset: never });
  event({
    kind: 'recovered',
    when: all(heldFor(quietRun, RECOVERY_SECONDS), quiet(restarted)),
    consequence: 'the restart has succeeded',
  });

  const limit = sheet.ledRateLimit > 0 ? constant(sheet.ledRateLimit) : undefined;
  return {
    pulses: [
      { output: 'CV1', feeding: feeding[0], rate: rates[0] },
      { output: 'LED', feeding: feeding[1], rate: rates[1], limit },
    ],
    states: [
      ...side.stoppedStates,
      { name: 'Auto-restart', tone: 'fault', when: restarting },
      { name: 'Undervoltage', tone: 'idle', when: not(awake) },
      { name: 'Bringing up VLED', tone: 'idle', when: not(regulation.staged) },
      { name: 'Ramping', tone: 'idle', when: not(regulation.ramped) },
      { name: 'Running', tone: 'good', when: always },
    ],
  };
}

/** BPS runs from VLED until VCV1 is high enough. */
function bypassSupply(chip: Chip): void {
  const { pin, sheet } = chip;
  const from = (rail: Signal): Signal =>
    regulatorCurrent(pin.BPS, min(rail, sheet.bypassVoltage), REGULATOR_OHMS, sheet.bypassLimit);
  const cvUp = above(pin.VCV1, sheet.cvSupply, SOURCE_HYSTERESIS);
  chip.pass('VCV1', 'BPS', choose(cvUp, from(pin.VCV1), 0));
  chip.pass('VLED', 'BPS', choose(cvUp, 0, from(pin.VLED)));
  chip.pass('BPS', 'GND', biasCurrent(pin.BPS, sheet.supplyCurrent, BIAS_KNEE_VOLTS));
}

/** Holds the first pin at `volts` above the second. Its power is part of the supply current. */
function drive(context: Context, [name, base]: readonly [string, string], volts: Signal): void {
  const [pin, foot] = [context.pin(name), context.pin(base)];
  context.currentSource(`${name}-drive`, foot, pin, scale(volts, 1 / DRIVER_OHMS));
  context.resistor(`${name}-driver`, pin, foot, DRIVER_OHMS);
}
