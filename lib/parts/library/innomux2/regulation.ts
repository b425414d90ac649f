import {
  above,
  all,
  any,
  below,
  choose,
  clamp,
  heldFor,
  integral,
  latch,
  later,
  laterCondition,
  max,
  min,
  minus,
  named,
  not,
  quiet,
  sampled,
  scale,
  sum,
  time,
  timer,
  type Condition,
  type Signal,
} from '../../../solver/language';
import type { Chip } from './chip';

const RAMP_START = 0.1;
/** VSENSE means nothing until the sinks have followed ENOUT. */
const SETTLE_SECONDS = 2e-6;
/** The time constant with which VLED's set point follows the rail until the loop takes over. */
const TRACKING_SECONDS = 50e-6;
const LEAD_HYSTERESIS = 0.02;

export interface Regulation {
  /** VLED has reached its lowest level, so the ramp has begun. */
  readonly staged: Condition;
  readonly ramped: Condition;
  /** The LED rail has risen to the strings, and the loop on VSENSE runs. */
  readonly found: Condition;
  readonly cvAsks: Condition;
  readonly ledAsks: Condition;
  /** VLED is further under its set point than an overload allows. */
  readonly ledLow: Condition;
}

/**
 * Start-up and both loops. VLED comes first; then both rails follow a ramp, the LED rail only while
 * VSENSE asks for more. With the first light it rises at once to the strings, and from there an
 * integrator on VSENSE moves its set point.
 */
export function regulate(
  { pin, sheet }: Chip,
  { running, ledsOn }: Record<'running' | 'ledsOn', Condition>,
): Regulation {
  const starving = below(pin.VLED, sheet.stayAlive);
  const staged = latch({ set: not(starving), reset: not(running) });
  const ramped = heldFor(staged, sheet.rampTime);
  const elapsed = minus(time, sampled(time, staged));
  const share = sum(RAMP_START, scale(elapsed, (1 - RAMP_START) / sheet.rampTime));
  const ceiling = scale(choose(all(staged, not(ramped)), share, 1), sheet.reference);

  const sensing = heldFor(ledsOn, SETTLE_SECONDS);
  const looping = laterCondition(() => found);
  // Once the loop runs, VSENSE passes its set point with every pulse, so it is no longer compared,
  // which saves those events.
  const enough = above(choose(looping, 0, pin.VSENSE), sheet.headroom);
  const soughtFor = timer({ run: sensing, reset: not(ramped), seconds: sheet.seekTime });
  const found: Condition = latch({ set: any(all(sensing, enough), soughtFor), reset: not(ramped) });
  const seeking = all(not(found), not(enough), any(not(ramped), sensing));

  const target = later(() => setPoint);
  const under = all(below(pin.VLED, target), found);
  const overloadLevel = named(scale(target, sheet.ledOverload), {
    name: 'its overload level',
    unit: 'V',
  });
  const behind = all(below(pin.VLED, overloadLevel, LEAD_HYSTERESIS), quiet(found));
  const ahead = timer({ run: sensing, reset: any(under, not(found)), seconds: sheet.followTime });

  const error = clamp(minus(sheet.headroom, pin.VSENSE), -sheet.errorLimit, sheet.errorLimit);
  const slew = scale(error, sheet.loopGain);
  // The set point waits for a rail that does not follow it.
  const allowed = choose(behind, min(slew, 0), choose(ahead, max(slew, 0), slew));
  const tracking = scale(minus(pin.VLED, target), 1 / TRACKING_SECONDS);
  const setPoint: Signal = integral(choose(found, choose(sensing, allowed, 0), tracking));

  const nearHighest = above(pin.FBL, sheet.ledOverload * sheet.reference);
  return {
    staged,
    ramped,
    found,
    cvAsks: all(staged, below(pin.FB1, ceiling)),
    ledAsks: any(starving, all(staged, below(pin.FBL, ceiling), any(seeking, under))),
    ledLow: all(behind, quiet(not(nearHighest))),
  };
}
