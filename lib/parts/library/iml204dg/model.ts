import {
  above,
  all,
  always,
  any,
  choose,
  curve,
  latch,
  later,
  laterCondition,
  min,
  not,
  quiet,
  scale,
  sum,
  type Condition,
  type Signal,
} from '../../../solver/language';
import {
  dieTemperatures,
  protectionDelay,
  pullCurrent,
  regulatorCurrent,
  sinkCurrent,
  undervoltageLockout,
} from '../../kit/blocks';
import type { Readouts } from '../../kit/definition';
import { chipOf, type Channel, type Chip, type Context } from './chip';
import { detect } from './detection';
import { shutdowns } from './shutdown';
import { IGNORED_PIN_VOLTS, protectStrings } from './string-protection';

const ENABLE_HYSTERESIS = 0.02;
const BIAS_KNEE_VOLTS = 2;
const SETTING_OHMS = 1;
const SETTING_LIMIT_AMPS = 1e-3;
/** The resistor on IS with which the datasheet lists the supply current. */
const LISTED_SETTING_OHMS = 24e3;
const CLAMP_OHMS = 1e3;

export function model(context: Context): Readouts {
  const chip = chipOf(context);
  const { pin, channels, sheet } = chip;
  const awake = undervoltageLockout(chip, pin.BP, {
    rising: sheet.resetThreshold,
    hysteresis: sheet.resetHysteresis,
    onWaking: 'the chip starts to look for its strings',
    onSleeping: 'the chip is reset',
  });
  const reset = not(awake);
  const { detecting, shorted, done, unused } = detect(chip, awake);

  const enabled = above(pin.EN, sheet.enableThreshold, ENABLE_HYSTERESIS);
  const standby = protectionDelay(all(not(enabled), quiet(done)), sheet.standbyDelay);
  const active = all(awake, not(standby));
  // IS stays driven while it is shorted. Otherwise standby or a low REF would look like a repair.
  const watched = laterCondition(() => faults.shortedSetting);
  const lowVolts = sheet.shortShare * sheet.fullReference;
  const settingVolts = choose(any(shorted, watched), lowVolts, pin.REF);
  const settingAmps = choose(
    any(active, watched),
    regulatorCurrent(pin.IS, settingVolts, SETTING_OHMS, SETTING_LIMIT_AMPS),
    0,
  );
  chip.pass('BP', 'IS', settingAmps);

  const faults = shutdowns(chip, {
    awake,
    settingAmps,
    die: later((): Signal => temperatures.dieTemperature),
  });
  const onTime = all(done, enabled, not(faults.stopped));
  const disabled = protectStrings(chip, { onTime, unused, reset });

  const errors = [sheet.mismatch1, sheet.mismatch2, sheet.mismatch3, sheet.mismatch4];
  const asked = choose(all(done, enabled), scale(settingAmps, sheet.currentGain), 0);
  const askedOfSinks = Object.fromEntries(channels.map(({ name }) => [name, asked]));
  const sinkLosses = channels.map((channel, index) => {
    const set = scale(settingAmps, sheet.currentGain * (1 + errors[index]));
    const on = any(
      all(onTime, not(disabled[index])),
      all(any(detecting, shorted), not(faults.stopped)),
    );
    const wanted = choose(detecting, sheet.detectionCurrent, set);
    const amps = choose(on, sinkCurrent(channel.volts, wanted, sheet.dropoutResistance), 0);
    chip.pass(channel.name, 'GND', sum(amps, clampCurrentOf(chip, channel)));
    return [channel.volts, amps] as const;
  });

  const high = any(standby, shorted, faults.stopped);
  driveSense(chip, { awake, detecting, high, disabled });

  const runningAmps = sheet.supplyCurrent - sheet.fullReference / LISTED_SETTING_OHMS;
  const ownAmps = sinkCurrent(
    pin.BP,
    choose(active, runningAmps, sheet.standbyCurrent),
    BIAS_KNEE_VOLTS / sheet.supplyCurrent,
  );
  chip.pass('BP', 'GND', ownAmps);
  const temperatures = dieTemperatures({
    ambient: context.ambient,
    thermalResistance: sheet.thermalResistance,
    timeConstant: sheet.thermalTimeConstant,
    power: [...sinkLosses, [pin.BP, ownAmps]],
  });

  // A supply that starts with its LEDs off has nothing to report.
  chip.event({
    kind: 'standby',
    when: all(standby, quiet(latch({ set: enabled, reset }))),
    consequence: 'the chip is in standby and VSENSE is high',
  });
  const lost = disabled.filter((_, index) => channels[index].reported);
  return {
    ...temperatures,
    askedOfSinks,
    states: [
      { name: 'Reset', tone: 'idle', when: reset },
      { name: 'Thermal shutdown', tone: 'fault', when: faults.hot },
      { name: 'REF out of range', tone: 'fault', when: faults.badReference },
      { name: 'IS shorted', tone: 'fault', when: faults.shortedSetting },
      { name: 'Short at start-up', tone: 'fault', when: shorted },
      { name: 'Detecting strings', tone: 'idle', when: detecting },
      { name: 'All strings off', tone: 'fault', when: all(...disabled) },
      { name: 'String off', tone: 'fault', when: any(...lost) },
      { name: 'Standby', tone: 'idle', when: standby },
      { name: 'Running', tone: 'good', when: always },
    ],
  };
}

/** The clamp carries all that it may at exactly its listed voltage, so more voltage means damage. */
function clampCurrentOf({ sheet }: Chip, { name, volts, report }: Channel): Signal {
  report(
    'overvoltage',
    above(volts, sheet.clampVoltage, sheet.detectionThreshold),
    `the clamp of ${name} carries more than it may, which damages a real chip`,
  );
  const knee = sheet.clampVoltage - sheet.clampCurrent * CLAMP_OHMS;
  return curve(volts, [[knee, 0]], { slopeAbove: 1 / CLAMP_OHMS });
}

function driveSense(
  chip: Chip,
  state: Record<'awake' | 'detecting' | 'high', Condition> & { disabled: readonly Condition[] },
): void {
  const { pin, channels, sheet } = chip;
  const lowest = min(
    ...channels.map(({ volts }, index) => choose(state.disabled[index], IGNORED_PIN_VOLTS, volts)),
    pin.EXT,
    pin.BP,
  );
  const level = choose(state.high, pin.BP, choose(state.detecting, 0, lowest));
  const amps = pullCurrent(pin.VSENSE, level, sheet.senseResistance);
  chip.pass('GND', 'VSENSE', choose(state.awake, amps, 0));
}
