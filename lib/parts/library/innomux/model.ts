import {
  all,
  always,
  any,
  below,
  described,
  heldFor,
  latch,
  later,
  laterCondition,
  never,
  not,
  quiet,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { dieTemperatures } from '../../kit/blocks';
import { SHORT_OHMS } from '../../kit/branches';
import type { ModelContext, Readouts } from '../../kit/definition';
import { chipOf } from './chip';
import type { Datasheet } from './datasheet';
import { dimming } from './dimming';
import { driveControl } from './headroom-loop';
import { readPowerLimits } from './power-limit';
import { meterPulses } from '../../kit/multi-output/pulse-meter';
import { guardRails } from './rail-guards';
import { startUp } from './start-up';
import { steer } from '../../kit/multi-output/steering';
import { driveStrings } from './strings';
import { reportStop, supervise } from './supervisor';
import { bypassSupply, shunts } from './supply';
import { driveGates, requestPulses, switcherLevels } from './switcher-link';
import type { Variant } from './variants';

/** A fault that is still there after a restart trips again within this long of the LEDs' start. */
const RECOVERY_SECONDS = 50e-3;
/** When the strings light, their sinks burn the rail's surplus for about this long, which heats nothing. */
const HEAT_AVERAGING_SECONDS = 30e-3;

export function model(context: ModelContext<Datasheet>, variant: Variant): Readouts {
  const chip = chipOf(context, variant);
  const { pin, sheet } = chip;
  if (variant.package === 'QFN') {
    context.resistor('pad', context.pin('GND2'), context.pin('GND'), SHORT_OHMS);
  }

  const link = switcherLevels(chip);
  const supervisor = supervise(chip, {
    die: later((): Signal => temperatures.dieTemperature),
    primaryOn: link.primaryOn,
    railFault: laterCondition(() => rails.fault),
    unsafeString: laterCondition(() => strings.unsafe),
  });
  const { awake, reset, hot, restarting, latched, stopped } = supervisor;
  const watching = all(awake, not(stopped));
  const running = all(watching, not(hot));
  const start = startUp(chip, running);
  const dimmed = dimming(chip, awake);

  const railReady = laterCondition(() => ledRailReached);
  const permitted = latch({
    set: all(start.ramped, not(laterCondition(() => rails.cvLow))),
    reset: not(running),
  });
  const strings = driveStrings(chip, { start, dimming: dimmed, permitted, railReady });
  const regulating = all(strings.usable, not(dimmed.screenOff));
  const ledLow = below(pin.FB3, start.ledSetPoint);
  // A rail that sagged while the screen was off is not overloaded for needing time to return.
  const ledRailReached: Condition = latch({ set: not(ledLow), reset: not(regulating) });

  const steering = steer(sheet, {
    ...link,
    cvAsks: chip.cvOutputs.map(({ feedback }, output) =>
      all(start.cvStarted[output], below(pin[feedback], start.cvSetPoints[output])),
    ),
    ledAsks: any(start.starving, all(ledLow, running, any(regulating, not(strings.detected)))),
    stop: not(watching),
  });
  requestPulses(chip, link, {
    reset,
    takeControl: any(start.staged, all(hot, not(start.starving))),
    wanted: steering.wanted,
    stopped,
    latchOff: latched,
  });
  driveGates(chip, steering.gates);

  const meter = meterPulses(steering);
  const limits = readPowerLimits(chip, awake);
  const rails = guardRails(chip, { start, steering, meter, limits, watching, railReady });
  const anyOn = any(...strings.sinksOn);
  driveControl(chip, {
    running,
    start,
    sinksOn: strings.sinksOn,
    anyOn,
    sinkAmps: dimmed.sinkAmps,
    ledPulse: meter.feeding[chip.cvOutputs.length],
  });

  const temperatures = dieTemperatures({
    ambient: context.ambient,
    thermalResistance: sheet.thermalResistance,
    timeConstant: sheet.thermalTimeConstant,
    averaging: HEAT_AVERAGING_SECONDS,
    power: [...bypassSupply(chip, regulating), ...shunts(chip, awake), ...strings.losses],
  });

  reportStop(chip, supervisor);
  const hasBeen = (set: Condition, until: Condition): Condition =>
    quiet(latch({ set, reset: until }));
  chip.event({
    kind: 'standby',
    when: all(dimmed.screenOff, hasBeen(anyOn, not(running))),
    consequence: 'the LEDs and their regulator are off',
  });
  const backUp = all(permitted, strings.detected, not(strings.faulty), hasBeen(restarting, never));
  chip.event({
    kind: 'recovered',
    when: heldFor(all(described(always, 'no fault came back'), quiet(backUp)), RECOVERY_SECONDS),
    consequence: 'the restart has succeeded',
  });

  return {
    ...temperatures,
    askedOfSinks: strings.asked,
    pulses: [...chip.cvOutputs.map(({ name }) => name), 'LED'].map((output, index) => ({
      output,
      feeding: meter.feeding[index],
      rate: meter.rates[index],
      limit: limits[index],
    })),
    states: [
      { name: 'Undervoltage', tone: 'idle', when: not(awake) },
      { name: 'Latched off', tone: 'fault', when: latched },
      { name: 'Auto-restart', tone: 'fault', when: restarting },
      { name: 'Too hot, outputs off', tone: 'fault', when: hot },
      { name: 'Bringing up VLED', tone: 'idle', when: not(start.ledUp) },
      { name: 'Bringing up CV2', tone: 'idle', when: not(start.cvStarted[0]) },
      { name: 'Bringing up CV1', tone: 'idle', when: not(start.staged) },
      { name: 'Ramping', tone: 'idle', when: not(all(strings.detected, permitted)) },
      { name: 'No string in use', tone: 'fault', when: not(strings.usable) },
      { name: 'String fault', tone: 'fault', when: strings.faulty },
      { name: 'Standby', tone: 'idle', when: dimmed.screenOff },
      { name: 'Running', tone: 'good', when: always },
    ],
  };
}
