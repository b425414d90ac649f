import {
  above,
  all,
  any,
  choose,
  latch,
  later,
  laterCondition,
  minus,
  not,
  quiet,
  scale,
  type Condition,
  type Signal,
} from '../../../solver/language';
import {
  biasCurrent,
  dieTemperatures,
  LEAKAGE_OHMS,
  pinVoltages,
  sinkCurrent,
  undervoltageLockout,
} from '../../kit/blocks';
import type { ModelContext, Readouts } from '../../kit/definition';
import { LED_PINS, SENSED_PINS, type Chip } from './chip';
import type { datasheet } from './datasheet';
import { dimming } from './dimming';
import { regulation } from './regulation';
import { stringProtection } from './string-protection';
import { latchOff, outputOvervoltage, thermalShutdown } from './supply-protection';

type Context = ModelContext<typeof datasheet>;

const BIAS_KNEE_VOLTS = 3;

export function model(context: Context): Readouts {
  const chip = chipOf(context);
  const { pin, sheet } = chip;

  const awake = undervoltageLockout(context, pin.VIN, {
    rising: sheet.uvloRising,
    hysteresis: sheet.uvloHysteresis,
    onWaking: 'the chip starts in CV mode',
    onSleeping: 'the chip is reset and OPT asks for full power',
  });
  const latched = latchOff(chip, awake);
  const hot = thermalShutdown(
    chip,
    awake,
    later((): Signal => temperatures.dieTemperature),
  );
  const running = all(awake, not(latched), not(hot));

  const { pdimHigh, adimHigh, softGap, dimmedOff, stringCurrent } = dimming(chip, awake);
  const clear = any(not(awake), dimmedOff);
  const ready = latch({ set: above(pin.FB, sheet.readyThreshold), reset: not(awake) });
  const enabled = latch({ set: all(ready, pdimHigh, adimHigh), reset: clear });

  const { markedOff, grounded, railHigh } = stringProtection(chip, {
    onTime: laterCondition(() => onTime),
    clear,
  });
  const ledStage = all(running, enabled, not(grounded), not(all(...markedOff)));
  const cvMode = not(ledStage);
  const sinksOn = all(ledStage, pdimHigh);
  const onTime: Condition = all(sinksOn, not(softGap));
  const outputHigh = outputOvervoltage(chip, all(running, cvMode));

  const mismatches = [sheet.mismatch1, sheet.mismatch2, sheet.mismatch3, sheet.mismatch4];
  const askedOfSinks = Object.fromEntries(
    LED_PINS.map((name) => [name, choose(all(enabled, pdimHigh), stringCurrent, 0)]),
  );
  const sinks = LED_PINS.map((name, index) => {
    const set = scale(stringCurrent, 1 + mismatches[index]);
    const on = all(sinksOn, not(markedOff[index]));
    const amps = choose(on, sinkCurrent(pin[name], set, sheet.dropoutResistance), 0);
    chip.sink(name, amps);
    chip.pullDown(name, sheet.sinkLeakage);
    return [pin[name], amps] as const;
  });

  const stopPower = any(latched, hot, outputHigh, all(onTime, railHigh));
  const { optCurrent } = regulation(chip, {
    awake,
    cvMode,
    onTime,
    stopPower,
    markedOff,
    stringCurrent,
  });
  chip.pullDown('OVP', LEAKAGE_OHMS);

  const stringFault = any(grounded, ...markedOff);
  const fault = any(latched, hot, outputHigh, stringFault);
  chip.sink('FF', choose(fault, scale(pin.FF, 1 / sheet.faultResistance), 0));
  chip.pullDown('FF', LEAKAGE_OHMS);

  const bias = biasCurrent(pin.VIN, sheet.quiescentCurrent, BIAS_KNEE_VOLTS);
  chip.sink('VIN', bias);
  const temperatures = dieTemperatures({
    ambient: context.ambient,
    thermalResistance: sheet.thermalResistance,
    timeConstant: sheet.thermalTimeConstant,
    power: [...sinks, [pin.VIN, bias], [minus(pin.VIN, pin.OPT), optCurrent]],
  });

  // Both wait for something to end, so a supply that starts dimmed off reports neither.
  const sinceWaking = (set: Condition): Condition => quiet(latch({ set, reset: not(awake) }));
  chip.event({
    kind: 'standby',
    when: all(dimmedOff, sinceWaking(enabled), quiet(not(latched))),
    consequence: 'the LED stage is off and VOUT is regulated',
  });
  const toBeCleared = latch({
    set: stringFault,
    reset: any(not(awake), all(enabled, not(stringFault))),
  });
  chip.event({
    kind: 'recovered',
    when: all(dimmedOff, quiet(toBeCleared), quiet(not(latched))),
    consequence: 'the string faults are cleared',
  });

  return {
    ...temperatures,
    askedOfSinks,
    states: [
      { name: 'Undervoltage', tone: 'idle', when: not(awake) },
      { name: 'Latched off', tone: 'fault', when: latched },
      { name: 'Thermal shutdown', tone: 'fault', when: hot },
      { name: 'VOUT overvoltage', tone: 'fault', when: outputHigh },
      { name: 'LEDx to ground, CV mode', tone: 'fault', when: grounded },
      { name: 'All strings off, CV mode', tone: 'fault', when: all(...markedOff) },
      { name: 'String marked off', tone: 'fault', when: stringFault },
      { name: 'Starting', tone: 'idle', when: not(ready) },
      { name: 'CV mode', tone: 'idle', when: cvMode },
      { name: 'LED loop', tone: 'good', when: onTime },
      { name: 'PWM gap, CV loop', tone: 'good', when: ledStage },
    ],
  };
}

function chipOf(context: Context): Chip {
  const ground = context.pin('GND');
  return {
    pin: pinVoltages(context, SENSED_PINS),
    sheet: context.values,
    event: (monitor) => context.event(monitor),
    sink: (name, amps) => context.currentSource(`${name}-sink`, context.pin(name), ground, amps),
    source: (name, amps) =>
      context.currentSource(`${name}-source`, context.pin('VIN'), context.pin(name), amps),
    pullDown: (name, ohms) => context.resistor(`${name}-down`, context.pin(name), ground, ohms),
  };
}
