import {
  above,
  all,
  any,
  choose,
  divide,
  heldFor,
  latch,
  laterCondition,
  max,
  named,
  not,
  quiet,
  sampled,
  scale,
  type Condition,
} from '../../../solver/language';
import type { Chip } from './chip';

const PULL_DOWN_OHMS = 1e3;
/** A short is gone only if the rail is this much above the level at which it would show. */
const CLEARANCE = 1.05;

export interface Detection {
  /** Each pin draws the detection current, and VSENSE asks for more rail. */
  readonly detecting: Condition;
  /** A string was shorted during detection, and still is. */
  readonly shorted: Condition;
  readonly done: Condition;
  /** For each channel: no string was found on it. */
  readonly unused: readonly Condition[];
}

/** Finds the strings as the rail rises, which the chip sees as a current into its VLED pin. */
export function detect(chip: Chip, awake: Condition): Detection {
  const { pin, channels, sheet } = chip;
  const reset = not(awake);
  const starting = all(awake, not(laterCondition(() => done)));
  const railAmps = named(choose(starting, scale(pin.VLED, 1 / PULL_DOWN_OHMS), 0), {
    name: 'the current into VLED',
    unit: 'A',
    pin: 'VLED',
  });
  chip.pass('VLED', 'GND', railAmps);

  const detecting = all(starting, not(laterCondition(() => shorted)));
  const lasted = (...conditions: Condition[]): Condition =>
    heldFor(all(...conditions, quiet(detecting)), sheet.filterTime);

  const railLow = not(above(railAmps, sheet.shortRailCurrent));
  const high = channels.map(({ volts }) => above(volts, sheet.imbalanceThreshold));
  const shorts = high.map((pinHigh) => lasted(pinHigh, railLow));
  const removed = laterCondition(() => shortGone);
  const shorted: Condition = latch({ set: any(...shorts), reset: any(reset, removed) });
  // A rail that merely sinks takes the shorted pin down too, and that is no recovery.
  const highest = max(sheet.imbalanceThreshold, ...channels.map(({ volts }) => volts));
  const showsAt = sampled(
    divide(scale(railAmps, CLEARANCE * sheet.imbalanceThreshold), highest),
    shorted,
  );
  const shortGone: Condition = heldFor(
    all(not(any(...high)), quiet(all(shorted, above(railAmps, showsAt)))),
    sheet.filterTime,
  );

  // Pins that are all high from the first may be shorted, which shows only as the rail rises.
  const anyLow = any(...channels.map(({ low }) => low));
  const haveRisen = latch({ set: lasted(anyLow), reset: not(detecting) });
  const allFound = lasted(not(anyLow), any(haveRisen, not(railLow)));
  const railUp = lasted(above(railAmps, sheet.railCurrent));
  const unused = channels.map(({ low }) => latch({ set: all(low, railUp), reset }));
  const done: Condition = latch({ set: any(allFound, heldFor(railUp, sheet.filterTime)), reset });

  channels.forEach(({ report }, index) => {
    const string = `string ${index + 1}`;
    report('led-open', unused[index], `${string} counts as absent and is off until BP is reset`);
    report(
      'led-short',
      shorts[index],
      `${string} counts as shorted: all sinks draw a low current and VSENSE is high until it is mended`,
    );
  });
  chip.event({
    kind: 'recovered',
    when: shortGone,
    consequence: 'the short is gone and detection starts again',
  });
  return { detecting, shorted, done, unused };
}
