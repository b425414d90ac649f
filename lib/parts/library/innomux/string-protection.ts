import {
  above,
  all,
  any,
  choose,
  described,
  flipFlop,
  heldFor,
  latch,
  laterCondition,
  min,
  minus,
  named,
  never,
  not,
  quiet,
  sampled,
  type Condition,
} from '../../../solver/language';
import type { EventKind } from '../../kit/events';
import { formatValue } from '../../../units';
import { onTimeTimers } from '../../kit/blocks';
import { ICC_PINS, type Chip } from './chip';
import { PROBE_SECONDS, type Detection, type PinLevels } from './detection';
import { IGNORED_PIN_VOLTS } from './headroom-loop';

const SETTLE_SECONDS = 2e-6;

interface Inputs {
  readonly levels: readonly PinLevels[];
  readonly detection: Detection;
  /** For each sink: it is on. */
  readonly sinksOn: readonly Condition[];
  /** VLED has reached its highest set point, or stands at its floor. */
  readonly railAtTop: Condition;
  readonly railAtFloor: Condition;
  /** Forgets every fault. */
  readonly clear: Condition;
}

export interface StringStatus {
  /** Found open or shorted since start-up. */
  readonly disabled: Condition;
  /** Its sink gives way to the probe for a moment. */
  readonly probing: Condition;
  /** Found faulty in any way, at start-up or since. */
  readonly faulty: Condition;
}

/** Finds open, shorted and grounded strings while they run, and reports those of start-up too. */
export function protectStrings(chip: Chip, inputs: Inputs): StringStatus[] {
  const { pin, sheet } = chip;
  const { levels, detection, sinksOn, clear } = inputs;

  // Sequenced strings may never be on together, so each is compared by its last on-time voltage.
  const lastSeen = ICC_PINS.map((name, index) => {
    const on = sinksOn[index];
    const off = { initial: IGNORED_PIN_VOLTS, reset: not(detection.used[index]) };
    const gone = laterCondition(() => strings[index].disabled);
    const volts = choose(levels[index].low, IGNORED_PIN_VOLTS, pin[name]);
    const kept = sampled(volts, not(on), { ...off, reset: any(off.reset, gone) });
    return choose(on, volts, kept);
  });
  const lowest = min(...lastSeen);
  const base = choose(inputs.railAtFloor, 0, lowest);
  const othersHigh = all(
    above(lowest, sheet.openContrast),
    not(above(lowest, IGNORED_PIN_VOLTS - 1)),
  );

  const strings: StringStatus[] = ICC_PINS.map((name, index) => {
    const { low, nearRail } = levels[index];
    const lasted = onTimeTimers(sinksOn[index], SETTLE_SECONDS);
    const excess = named(minus(pin[name], base), {
      name: `${name}, less the lowest ICC,`,
      unit: 'V',
      pin: name,
    });
    const tooHigh = any(above(excess, sheet.imbalanceThreshold), nearRail);
    const shorted = latch({ set: lasted(tooHigh, sheet.stringFaultDelay, clear), reset: clear });

    const judged = laterCondition(() => verdict);
    const dark = all(low, any(othersHigh, inputs.railAtTop));
    const suspect = latch({
      set: lasted(dark, sheet.stringFaultDelay, any(clear, judged)),
      reset: any(clear, all(judged, not(low))),
    });
    const verdict: Condition = heldFor(suspect, PROBE_SECONDS);
    const stayedLow = `${name} stayed below ${formatValue(sheet.openThreshold, 'V')} for ${formatValue(sheet.stringFaultDelay, 's')}`;
    const open = described(
      flipFlop({ data: not(low), clock: verdict, reset: clear }),
      `${stayedLow} and a test current lifted it`,
    );
    const grounded = described(
      flipFlop({ data: low, clock: verdict, reset: not(suspect) }),
      `${stayedLow} and a test current could not lift it`,
    );

    const found = detection.found[index];
    // A grounded pin is how a spare one is wired, so it is a fault only where a string has been.
    const lost = all(found.grounded, quiet(latch({ set: detection.used[index], reset: never })));
    const report = reporter(chip, detection, index);
    report('led-short', any(shorted, found.shorted), 'its string counts as shorted and is off');
    report('led-short', detection.unsafe[index], 'its shorted string would overstress the pin');
    report('led-open', any(open, found.open), 'its string counts as open and is off');
    report(
      'led-ground',
      grounded,
      'it is shorted to ground, and VLED rises until a power limit acts',
    );
    report('led-ground', lost, 'it counts as unused and no longer sets VLED');
    return {
      disabled: any(open, shorted),
      probing: all(suspect, not(verdict)),
      faulty: any(open, shorted, grounded, found.open, found.shorted, lost),
    };
  });
  return strings;
}

/** Reports a pin's faults, unless an earlier pin speaks for the same string. */
function reporter(
  { event, variant }: Chip,
  { ganged }: Detection,
  index: number,
): (kind: EventKind, when: Condition, consequence: string) => void {
  const first = quiet(not(any(...ganged[index])));
  const channel = variant.strings === 1 ? 1 : index + 1;
  return (kind, when, consequence) => event({ kind, channel, when: all(when, first), consequence });
}
