import {
  above,
  all,
  choose,
  described,
  heldFor,
  later,
  max,
  min,
  minus,
  named,
  not,
  quiet,
  sampled,
  scale,
  sum,
  divide,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { LEAKAGE_OHMS } from '../../kit/blocks';
import type { Chip } from './chip';
import type { Figures } from './datasheet';
import type { PulseMeter } from '../../kit/multi-output/pulse-meter';

const READER_AMPS = 25e-6;
/** The reader's current fades as the pin nears this, so that an open pin stays within its rating. */
const READER_CEILING = { volts: 3, ohms: 1e3 };
/** Eight of the longest time constants that the datasheet allows. */
const READ_SECONDS = 2e-3;

/** The four settings in Hz, and the resistances that part them. */
export const limitLevels = (sheet: Figures): { hertz: number[]; boundaries: number[] } => ({
  hertz: [sheet.powerLimit1, sheet.powerLimit2, sheet.powerLimit3, sheet.powerLimit4],
  boundaries: [sheet.limitBoundary1, sheet.limitBoundary2, sheet.limitBoundary3],
});

/**
 * Feeds a current into each PLIM pin after waking. Where it settles gives the resistor, and how
 * soon it gets there shows a capacitor. Returns the limits in Hz: the CV outputs', then the LEDs'.
 */
export function readPowerLimits(chip: Chip, awake: Condition): Signal[] {
  const { pin, sheet } = chip;
  const { hertz, boundaries } = limitLevels(sheet);
  const early = heldFor(awake, sheet.limitTimeConstant);
  const settled = heldFor(awake, READ_SECONDS);

  const [first, second] = (['PLIM1', 'PLIM2'] as const).map((name) => {
    const room = scale(minus(READER_CEILING.volts, pin[name]), 1 / READER_CEILING.ohms);
    chip.pass('BP', name, choose(all(awake, not(settled)), min(READER_AMPS, room), 0));
    chip.pullDown(name, LEAKAGE_OHMS);
    const volts = sampled(pin[name], settled);
    const byResistor = boundaries.reduce<Signal | number>(
      (lower, ohms, step) => choose(above(volts, ohms * READER_AMPS), hertz[step + 1], lower),
      hertz[0],
    );
    const lagging = minus(scale(volts, 1 - 1 / Math.E), sampled(pin[name], early));
    return { limit: sum(byResistor), hasCapacitor: above(lagging, 1e-6) };
  });

  const byCapacitors = choose(
    second.hasCapacitor,
    choose(first.hasCapacitor, hertz[3], hertz[2]),
    choose(first.hasCapacitor, hertz[1], hertz[0]),
  );
  return [...[first.limit, byCapacitors].slice(0, chip.cvOutputs.length), second.limit];
}

/**
 * A leaky bucket: each pulse to the output adds one, and it drains at the limit. It overflows
 * after `doublePowerTime` at twice the limit, and later the nearer the rate is to the limit.
 */
export function powerLimit(
  { sheet, event }: Chip,
  meter: PulseMeter,
  output: { name: string; selected: Condition; rate: Signal; limit: Signal; armed: Condition },
): Condition {
  const drained = max(
    minus(
      later(() => fill),
      scale(meter.gap, 1 / sheet.doublePowerTime),
    ),
    0,
  );
  const onePulse = divide(1 / sheet.doublePowerTime, output.limit);
  const fill: Signal = sampled(sum(drained, choose(output.selected, onePulse, 0)), meter.tick, {
    reset: not(output.armed),
  });
  const tooFast = above(
    named(output.rate, { name: `the pulse rate to ${output.name}`, unit: 'Hz' }),
    named(output.limit, { name: 'its limit', unit: 'Hz' }),
  );
  const tripped = all(
    tooFast,
    described(above(fill, 1), 'had used up its allowance'),
    quiet(output.armed),
  );
  event({ kind: 'power-limit', when: tripped, consequence: `${output.name} draws too much power` });
  return tripped;
}
