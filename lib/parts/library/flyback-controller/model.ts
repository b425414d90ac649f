import {
  above,
  all,
  any,
  choose,
  clock,
  described,
  flipFlop,
  heldFor,
  integral,
  latch,
  laterCondition,
  min,
  minus,
  not,
  quiet,
  scale,
  sum,
  type Condition,
} from '../../../solver/language';
import { formatValue } from '../../../units';
import {
  LEAKAGE_OHMS,
  pinVoltages,
  protectionDelay,
  softStart,
  undervoltageLockout,
} from '../../kit/blocks';
import type { ModelContext, Readouts } from '../../kit/definition';
import type { figures } from './figures';

export function model(context: ModelContext<typeof figures>): Readouts {
  const { values: sheet, event } = context;
  const pin = pinVoltages(context, ['HV', 'FB', 'CS']);
  const ground = context.pin('GND');

  const powered = undervoltageLockout(context, pin.HV, {
    rising: sheet.brownIn,
    hysteresis: Math.max(sheet.brownIn - sheet.brownOut, 0),
    onWaking: 'switching starts',
    onSleeping: 'switching stops',
  });
  const overloaded = protectionDelay(
    all(above(pin.FB, sheet.overloadThreshold), quiet(laterCondition(() => running))),
    sheet.overloadDelay,
  );
  const rested = laterCondition(() => pauseOver);
  const paused = latch({ set: overloaded, reset: any(rested, not(powered)) });
  const pauseOver: Condition = heldFor(paused, sheet.restartDelay);
  const running: Condition = all(powered, not(paused));
  event({ kind: 'overload', when: paused, consequence: 'switching stops' });
  event({
    kind: 'auto-restart',
    when: described(paused, 'the supply is overloaded'),
    consequence: `it starts again in ${formatValue(sheet.restartDelay, 's')}`,
  });

  const limit = softStart(running, sheet.senseLimit, sheet.softStart);
  const demand = scale(minus(pin.FB, sheet.feedbackOffset), 1 / sheet.feedbackDivision);

  const period = 1 / sheet.frequency;
  const window = clock(period, sheet.maxDuty * period);
  const on = laterCondition(() => gate);
  const ramp = integral(sheet.slope, { reset: not(on) });
  const peakReached = above(sum(pin.CS, ramp), min(demand, limit.level));
  const fired = flipFlop({
    data: above(pin.FB, sheet.skipThreshold),
    clock: window,
    reset: any(not(running), all(heldFor(on, sheet.blanking), peakReached)),
  });
  const gate: Condition = all(window, fired);

  const behind = (name: string, when: Condition, level: number, ohms: number): void => {
    const inner = context.node(name);
    context.voltageSource(`${name}-source`, inner, ground, choose(when, level, 0));
    context.resistor(`${name}-series`, inner, context.pin(name), ohms);
  };
  behind('DRV', gate, sheet.driveVoltage, sheet.driveResistance);
  behind('FB', powered, sheet.pullUpVoltage, sheet.pullUpResistance);
  context.resistor('supply', context.pin('HV'), ground, sheet.supplyResistance);
  context.resistor('sense', context.pin('CS'), ground, LEAKAGE_OHMS);

  return {
    states: [
      { name: 'Brown-out', tone: 'idle', when: not(powered) },
      { name: 'Overload pause', tone: 'fault', when: paused },
      { name: 'Soft start', tone: 'idle', when: not(limit.done) },
      { name: 'Running', tone: 'good', when: running },
    ],
  };
}
