import type { Cycle } from './cycle';
import { LONGEST_JUMP } from './timebase';

const FIRST_JUMP = 6;
const KINDS_KEPT = 64;
/** Costs are counted in cycles of a typical supply, which take this many pairs of steps. */
const TYPICAL_WORK = 120;
/**
 * These are the costs of watching a cycle closely, of forecasting one, of a forecast that finds no room,
 * of a jump that lands or misses, and of a Jacobian.
 */
const COST = { watch: 0.4, forecast: 0.03, noRoom: 0.4, landed: 1, missed: 2, jacobian: 4 };
/**
 * Skipped cycles earn the work that they save, which is little between bursts, as credit up to this much.
 * With none left, fast mode pauses its tries, and earns the allowance for each cycle that it waits.
 */
const MOST_CREDIT = 60;
const ALLOWANCE = 0.01;
const LONGEST_PAUSE = 2000;

interface CachedJacobian {
  readonly jacobian: Float64Array;
  /** It was made at this cycle. */
  readonly made: number;
  /** It is trusted to skip this many cycles. */
  readonly jumpLimit: number;
  readonly stale: boolean;
}

/** Decides how far to jump, when a Jacobian is worth making, and when to stop trying for a while. */
export class JumpControl {
  private credit = MOST_CREDIT;
  private pause = 8;
  /** It is true if the last two cycles were of one kind. */
  private steady = false;
  /** It is true if the last jump was as long as allowed, and the next may be much longer. */
  private isGrowing = false;
  /** This holds a Jacobian for each kind of cycle, the least recently used first. */
  private cached = new Map<number, CachedJacobian>();

  /** `cycle` is the number of the next cycle to be watched closely. */
  constructor(public cycle = 0) {
    this.cycle = Math.max(cycle, 0);
  }

  copy(): JumpControl {
    return Object.assign(new JumpControl(), this, { cached: new Map(this.cached) });
  }

  jumpLimitOf(kind: number): number {
    return this.cached.get(kind)?.jumpLimit ?? FIRST_JUMP;
  }

  jacobianFor(kind: number, make: () => Float64Array | undefined): Float64Array | undefined {
    const cached = this.cached.get(kind);
    if (cached && !(cached.stale && cached.made < this.cycle)) return cached.jacobian;
    if (!this.steady && !cached) return undefined;
    this.credit -= COST.jacobian;
    const jacobian = make();
    if (!jacobian) return undefined;
    this.remember(kind, {
      jacobian,
      made: this.cycle,
      jumpLimit: this.jumpLimitOf(kind),
      stale: false,
    });
    return jacobian;
  }

  /** Notes a cycle that was watched. It may be the landing after some that were `skipped`. */
  stepped({ work }: Cycle, skipped: number, steady: boolean): void {
    this.cycle += skipped + 1;
    this.steady = steady;
    const saved = skipped * (work / TYPICAL_WORK - COST.forecast);
    this.credit = Math.min(this.credit + saved - COST.watch, MOST_CREDIT);
    if (this.credit === MOST_CREDIT) this.pause = 8;
    if (this.credit >= 0 || (skipped > 0 && this.isGrowing)) return;
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE);
    this.cycle += this.pause;
    this.credit = 2 * COST.watch + ALLOWANCE * this.pause;
  }

  foundNoRoom(): void {
    this.credit -= COST.noRoom;
  }

  /** Notes a jump that was accepted. `error` is the jump's, as a share of the tolerance. */
  landed(kind: number, cycles: number, error: number): void {
    const cached = this.cached.get(kind);
    if (!cached) return;
    this.credit -= COST.landed;
    const fitting = cycles * Math.min(0.8 * error ** -0.4, 4);
    const jumpLimit = error < 0.3 ? Math.max(fitting, cached.jumpLimit) : fitting;
    this.isGrowing = cycles >= cached.jumpLimit && jumpLimit >= 2 * cycles;
    const stale = error > 0.4 && this.cycle - cached.made > 4 * cycles;
    this.remember(kind, {
      ...cached,
      jumpLimit: Math.min(Math.ceil(jumpLimit), LONGEST_JUMP),
      stale,
    });
  }

  /**
   * Notes a jump that was thrown away. With no `error` given, the reason is that the logic did
   * something new. Returns true if a shorter jump is worth trying.
   */
  missed(kind: number, cycles: number, error = 4): boolean {
    const cached = this.cached.get(kind);
    if (!cached) return false;
    this.credit -= COST.missed;
    const shrink = error < 30 ? 0.7 * error ** -0.4 : 0.2;
    const jumpLimit = Math.max(Math.floor(cycles * shrink), 2);
    this.remember(kind, { ...cached, jumpLimit, stale: cached.made < this.cycle });
    return jumpLimit < cycles && this.credit >= 0;
  }

  private remember(kind: number, cached: CachedJacobian): void {
    this.cached.delete(kind);
    this.cached.set(kind, cached);
    for (const oldest of this.cached.keys()) {
      if (this.cached.size <= KINDS_KEPT) break;
      this.cached.delete(oldest);
    }
  }
}
