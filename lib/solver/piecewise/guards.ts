import { pointsUpTo } from '../functions';
import type { GuardBounds } from '../kernel/guard-bounds';
import type { Logic } from '../logic/logic';
import { isSteep, segmentOf, tableOf, type Nonlinearity } from './expression';
import { Settings } from './settings';
import type { ComparatorGroup, System } from './system';

/** A bound may be passed by this share of its size, so that rounding causes no event. */
const SLACK = 1e-9;
/**
 * A guard that is worked out from a diode's current has this share of the usual slack, since
 * nanoamps still move a floating node.
 */
const BY_CURRENT = 1e-3;
/** Bounds nearer to zero than this have the slack of this size. */
const LEAST_SIZE = 1e-2;
/** Where rounding leaves no consistent topology, slack grows tenfold at a time, up to this factor. */
const MOST_SLACK_FACTOR = 1e6;

const sizeOf = (bound: number): number => (Number.isFinite(bound) ? Math.abs(bound) : 0);

/**
 * A comparator trips a little above its threshold, so that a signal which stays exactly there does
 * not count as above it.
 */
const tripLevel = (level: number): number =>
  level + 3 * SLACK * Math.max(Math.abs(level), LEAST_SIZE);

/**
 * Keeps the bounds of the guards in step with the segments of the nonlinearities and the levels of
 * the comparators.
 */
export class Guards {
  readonly settings: Settings;
  /**
   * This holds for each guard the factor by which its slack has grown, and then for each the time
   * at which its bounds were last suspended.
   */
  readonly slackFactors: Float64Array;
  private readonly byCurrent: Uint8Array;
  private readonly owners: Nonlinearity[] = [];

  constructor(
    private readonly system: System,
    private readonly logic: Logic,
    readonly bounds: GuardBounds,
  ) {
    this.settings = new Settings(system.nonlinearities.length);
    this.byCurrent = Uint8Array.from(
      system.nonlinearities,
      (nonlinearity) => +system.network.diodeCurrents.has(nonlinearity),
    );
    this.slackFactors = new Float64Array(2 * system.guardCount);
    for (const nonlinearity of system.nonlinearities) {
      if (nonlinearity.kind !== 'choice')
        nonlinearity.operands.forEach(() => this.owners.push(nonlinearity));
    }
  }

  /**
   * Puts every nonlinearity at the given settings, or at a first guess. The logic's levels must be
   * set already.
   */
  reset(settings?: Int32Array, slackFactors?: Float64Array): void {
    if (slackFactors) this.slackFactors.set(slackFactors);
    else this.slackFactors.fill(1).fill(-Infinity, this.system.guardCount);
    for (const nonlinearity of this.system.nonlinearities) {
      const { kind, index, condition, tables } = nonlinearity;
      if (settings) this.setSegment(nonlinearity, settings[index]);
      else if (kind === 'choice') this.setSegment(nonlinearity, this.logic.levels[condition]);
      else this.setSegment(nonlinearity, kind === 'curve' ? pointsUpTo(tables[0].points, 0) : 0);
    }
    this.system.comparatorGroups.forEach((group, k) =>
      this.boundGroup(this.system.segmentGuards + k, group),
    );
  }

  nonlinearityOf(guard: number): Nonlinearity | undefined {
    return guard < this.owners.length ? this.owners[guard] : undefined;
  }

  /** Adds a guard to a list, together with the other guards of the same nonlinearity. */
  addWithSiblings(guard: number, list: number[]): void {
    const owner = this.nonlinearityOf(guard);
    if (!owner) list.push(guard);
    else for (let k = 0; k < owner.operands.length; k++) list.push(owner.firstGuard + k);
  }

  partsOf(guard: number): string[] {
    const nonlinearity = this.nonlinearityOf(guard);
    return nonlinearity
      ? [nonlinearity.part]
      : this.groupOf(guard).comparators.map(({ part }) => part);
  }

  setSegment(nonlinearity: Nonlinearity, setting: number): void {
    const { kind, firstGuard, operands } = nonlinearity;
    this.settings.set(nonlinearity.index, setting);
    if (kind === 'curve') {
      const { points } = tableOf(nonlinearity, setting);
      const segment = segmentOf(setting);
      const low = segment > 0 ? points[segment - 1][0] : -Infinity;
      this.bound(firstGuard, low, segment < points.length ? points[segment][0] : Infinity);
      if (this.byCurrent[nonlinearity.index] && isSteep(tableOf(nonlinearity, setting), segment)) {
        this.bounds.setSlack(firstGuard, BY_CURRENT * this.bounds.slack(firstGuard));
      }
    } else if (kind !== 'choice') {
      for (let k = 0; k < operands.length; k++) {
        this.bound(firstGuard + k, kind === 'min' ? 0 : -Infinity, kind === 'min' ? Infinity : 0);
      }
    }
  }

  /**
   * Moves to the next segment or level past a bound, which is the upper one if `side` is 1. Returns
   * the guard that now lies on a bound.
   */
  cross(guard: number, side: number): number {
    const nonlinearity = this.nonlinearityOf(guard);
    if (!nonlinearity) {
      this.compare(guard, side > 0 ? this.bounds.high(guard) : this.bounds.low(guard));
      return guard;
    }
    const setting = this.settings.values[nonlinearity.index];
    this.setSegment(
      nonlinearity,
      nonlinearity.kind === 'curve' ? setting + side : guard - nonlinearity.firstGuard,
    );
    return nonlinearity.kind === 'curve' ? guard : nonlinearity.firstGuard + setting;
  }

  /** Moves straight to the segment, or to the comparator levels, that fit a guard's value. */
  follow(guard: number, value: number): void {
    const nonlinearity = this.nonlinearityOf(guard);
    if (!nonlinearity) return this.compare(guard, value);
    if (nonlinearity.kind !== 'curve')
      return this.setSegment(nonlinearity, guard - nonlinearity.firstGuard);
    const setting = this.settings.values[nonlinearity.index];
    const segment = pointsUpTo(tableOf(nonlinearity, setting).points, value);
    this.setSegment(nonlinearity, setting - segmentOf(setting) + segment);
  }

  /** Returns the settings of a curve's two outer segments, or of each operand of a min or a max. */
  farSettingsOf(nonlinearity: Nonlinearity): number[] {
    if (nonlinearity.kind !== 'curve') return [...nonlinearity.operands.keys()];
    const setting = this.settings.values[nonlinearity.index];
    const first = setting - segmentOf(setting);
    return [first, first + tableOf(nonlinearity, setting).points.length];
  }

  /**
   * Removes a nonlinearity's bounds until its next `setSegment`. If it needed that within `soon`
   * seconds before, it also gets more slack.
   */
  suspendBounds(nonlinearity: Nonlinearity, time: number, soon: number): void {
    const { slackFactors, bounds } = this;
    const last = this.system.guardCount + nonlinearity.firstGuard;
    const again = time < slackFactors[last] + soon;
    slackFactors[last] = time;
    for (
      let guard = nonlinearity.firstGuard;
      guard < nonlinearity.firstGuard + nonlinearity.operands.length;
      guard++
    ) {
      if (again) slackFactors[guard] = Math.min(10 * slackFactors[guard], MOST_SLACK_FACTOR);
      bounds.setRange(guard, -Infinity, Infinity);
    }
  }

  /**
   * Takes back the extra slack of a nonlinearity whose bounds have not been suspended since a time.
   */
  tighten({ firstGuard, operands }: Nonlinearity, since: number): void {
    const { slackFactors } = this;
    if (slackFactors[firstGuard] === 1 || slackFactors[this.system.guardCount + firstGuard] > since)
      return;
    slackFactors.fill(1, firstGuard, firstGuard + operands.length);
  }

  private groupOf(guard: number): ComparatorGroup {
    return this.system.comparatorGroups[guard - this.system.segmentGuards];
  }

  private compare(guard: number, value: number): void {
    const { logic } = this;
    const group = this.groupOf(guard);
    for (let k = 0; k < group.comparators.length; k++) {
      const { condition, rise, fall } = group.comparators[k];
      const high = logic.levels[condition] ? value > tripLevel(fall) : value >= tripLevel(rise);
      logic.set(condition, high ? 1 : 0);
    }
    this.boundGroup(guard, group);
  }

  private boundGroup(guard: number, { comparators }: ComparatorGroup): void {
    let low = -Infinity;
    let high = Infinity;
    for (let k = 0; k < comparators.length; k++) {
      const { condition, rise, fall } = comparators[k];
      if (this.logic.levels[condition]) low = Math.max(low, tripLevel(fall));
      else high = Math.min(high, tripLevel(rise));
    }
    this.bound(guard, low, high);
  }

  private bound(guard: number, low: number, high: number): void {
    const size =
      low > -Infinity && high < Infinity
        ? Math.min(Math.abs(low), Math.abs(high))
        : sizeOf(low) + sizeOf(high);
    this.bounds.setRange(guard, low, high);
    this.bounds.setSlack(guard, SLACK * Math.max(size, LEAST_SIZE) * this.slackFactors[guard]);
  }
}
