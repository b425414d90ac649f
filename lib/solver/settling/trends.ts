import type { Trace } from '../run';
import type { Gauge } from './gauges';

/** A judgement takes this many slices: four windows of two slices, each a slice after the last. */
export const SLICES_JUDGED = 5;

/**
 * A mean may move by this share of its ripple from one window to the next, if it has no trend. A window may
 * hold only a few samples, whose mean then moves more by chance.
 */
const WANDER = { continuous: 0.05, sampled: 0.2 };
/** The rest of a trend must be within both of these shares, of the signal's size and of its ripple. */
const REST = { ofSize: 1e-3, ofRipple: 0.03 };
/** These never count: shares of the signal's ripple, and of the largest signal of its family. */
const NEGLIGIBLE = { ofRipple: 0.005, ofLargest: 1e-5, absolute: 1e-12 };
/** The ratios of one exponential decay agree within this share of their distance from 1. */
const SAME_DECAY = 0.2;
/** A slower one cannot be told from a ramp. */
const SLOWEST_DECAY = 1 - 1e-6;

export interface Trend {
  readonly gauge: Gauge;
  readonly isMoving: boolean;
  /** How far the mean moved in the last slice. */
  readonly step: number;
  /** The ratio of each step to the one before, if they die away as one exponential does. */
  readonly decay?: number;
  readonly size: number;
}

const isSameDecay = (a: number, b: number): boolean => Math.abs(a - b) < SAME_DECAY * (1 - b);

/** Tells which gauges still move, from their summaries over equal slices of time. */
export class Trends {
  private readonly largest = new Map<string, number>();

  /** A steady drift counts as if it went on for `patience` slices. */
  constructor(
    private readonly gauges: readonly Gauge[],
    private readonly patience: number,
  ) {}

  /** Judges the slices before `end`. */
  judge(traces: readonly Trace[], end: number): Trend[] {
    const { gauges, largest } = this;
    gauges.forEach(({ family }, k) => {
      largest.set(family, Math.max(largest.get(family) ?? 0, ...traces[k].rms.subarray(0, end)));
    });
    return gauges.map((gauge, k) => this.trendOf(gauge, traces[k], end));
  }

  private trendOf(gauge: Gauge, { mean, min, max, rms }: Trace, end: number): Trend {
    const [first, second, step] = [3, 2, 1].map(
      (ago) => (mean[end - ago] - mean[end - ago - 2]) / 2,
    );
    const ripple = Math.max(max[end - 1], max[end - 2]) - Math.min(min[end - 1], min[end - 2]);
    const size = Math.max(rms[end - 1], rms[end - 2]);
    const negligible =
      NEGLIGIBLE.ofRipple * ripple +
      NEGLIGIBLE.ofLargest * (this.largest.get(gauge.family) ?? 0) +
      NEGLIGIBLE.absolute;
    const wander = gauge.signal.op === 'sampled' ? WANDER.sampled : WANDER.continuous;
    const wanders = !(Math.max(Math.abs(second), Math.abs(step)) <= wander * ripple + negligible);
    const [before, ratio] = [second / first, step / second];
    const isTrend = Math.min(before, ratio) > 0.5 && Math.max(before, ratio) < 2;
    const stepsLeft = ratio < 1 ? Math.min(ratio / (1 - ratio), this.patience) : this.patience;
    const allowed = Math.min(REST.ofSize * size, REST.ofRipple * ripple) + negligible;
    return {
      gauge,
      isMoving: wanders || (isTrend && Math.abs(step) * stepsLeft > allowed),
      step,
      decay: isTrend && ratio < SLOWEST_DECAY && isSameDecay(before, ratio) ? ratio : undefined,
      size,
    };
  }
}

/**
 * If all that still moves is one exponential decay, returns what is left of it for each id (Aitken's
 * extrapolation). It is cut short where a signal would move by more than `mostShare` of its size.
 */
export function restOfDecay(
  trends: readonly Trend[],
  mostShare: number,
): Map<string, number> | undefined {
  const moving = trends.filter(({ isMoving }) => isMoving);
  const common = moving[0]?.decay;
  const decays = ({ decay, gauge }: Trend): boolean =>
    common !== undefined && decay !== undefined && gauge.canBeMoved && isSameDecay(decay, common);
  if (common === undefined || !moving.every(decays)) return undefined;
  // The last window's mean is that of one slice ago, so one step of the decay has been taken since.
  const steps = Math.min(
    common ** 2 / (1 - common),
    ...moving.map(({ step, size }) => (mostShare * size) / Math.abs(step)),
  );
  if (steps < SLICES_JUDGED) return undefined;
  return new Map(trends.filter(decays).map(({ gauge, step }) => [gauge.id, steps * step]));
}
