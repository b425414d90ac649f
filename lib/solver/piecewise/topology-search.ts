import { formatValue } from '../../units';
import { SolverError } from '../run';
import type { Nonlinearity } from './expression';
import type { Guards } from './guards';
import type { Topology } from './topologies';
import type { Workspace } from './workspace';

/**
 * For this many rounds, every nonlinearity that is out of its segment moves at once. That is quick
 * but may cycle, so later rounds move one at a time.
 */
const SIMULTANEOUS_ROUNDS = 10;
/**
 * A guard that reverses this often within a tick either turns too quickly to place, or has no
 * solution.
 */
const MOST_REPEATS = 4;
/**
 * A nonlinearity whose bounds are suspended again within this many ticks is hovering on a bound.
 */
const SOON = 8;
/** If a nonlinearity still cycles with this much extra slack, rounding is not the cause. */
const FOLD_SLACK_FACTOR = 100;
/**
 * A knee below this voltage is taken for a breakdown. That affects only the order of the search.
 */
const BREAKDOWN_VOLTS = -20;
/** Events are counted in batches, to notice when they come too fast for the run ever to end. */
const BATCH = 20000;
const MOST_EVENTS = 2e9;
const MOST_SWITCHINGS = BATCH / 200;

type Assignment = readonly [nonlinearity: Nonlinearity, setting: number];

/** Looks for the topology that holds at one instant, and gives up on a circuit that chatters. */
export class TopologySearch {
  /** At this time, the nonlinearities whose bounds were suspended for a tick get them back. */
  suspensionEnd = Infinity;
  private suspended: Nonlinearity[] = [];
  /**
   * This counts the guards that were found out of bounds since `since`, which is less than a tick
   * ago.
   */
  private rounds = 0;
  private since = 0;
  /** Once guards move one at a time, this counts how often each has changed direction. */
  private readonly reversals = new Map<number, { side: number; count: number }>();
  /**
   * Once a fold is suspected, these are the restarts that are still to be tried at this instant.
   */
  private restarts?: Assignment[][];
  private events = 0;
  /** This counts the events of this batch that are not a junction's. */
  private switchings = 0;
  private batchStart = 0;
  private readonly suspectGuards = new Set<number>();

  constructor(
    private readonly guards: Guards,
    private readonly workspace: Workspace,
    private readonly stop: number,
  ) {}

  /** True in the middle of a search, which a checkpoint could not hold. */
  get busy(): boolean {
    return this.rounds > 0 || this.suspensionEnd < Infinity;
  }

  reset(): void {
    this.reversals.clear();
    this.restarts = undefined;
    this.suspended = [];
    this.suspensionEnd = Infinity;
    this.rounds = this.events = this.switchings = 0;
    this.since = this.batchStart = this.workspace.time;
  }

  /**
   * Call this after each integration that has taken time. A search is over once a whole tick has
   * passed.
   */
  noteProgress(time: number, span: number): void {
    if (time >= this.suspensionEnd) {
      const { guards } = this;
      for (const nonlinearity of this.suspended.splice(0))
        guards.setSegment(nonlinearity, guards.settings.values[nonlinearity.index]);
      this.suspensionEnd = Infinity;
    }
    if (Math.max(span, time - this.since) < 0.99 * this.workspace.tick) return;
    if (this.rounds > SIMULTANEOUS_ROUNDS) this.reversals.clear();
    this.rounds = 0;
    this.restarts = undefined;
  }

  /**
   * Notes that a guard has left its bounds, at this instant or on the way to it. Returns true if
   * the search has restarted from far settings.
   */
  noteViolation(guard: number, side: number): boolean {
    if (this.rounds === 0) this.since = this.workspace.time;
    if (!this.guards.nonlinearityOf(guard)?.junction) this.switchings++;
    if (++this.events >= BATCH - 100) this.closeBatch(guard);
    return ++this.rounds > SIMULTANEOUS_ROUNDS && this.watchForCycle(guard, side);
  }

  /** Moves the nonlinearities that the kernel has reported out of bounds to other segments. */
  correctSegments(topology: Topology): void {
    const { guards } = this;
    const { report, guardValues } = this.workspace;
    let first = report.violatedRow(0);
    for (let k = 1; k < report.violationCount; k++) {
      if (topology.guards[report.violatedRow(k)] < topology.guards[first])
        first = report.violatedRow(k);
    }
    const guard = topology.guards[first];
    const side = guardValues[first] > guards.bounds.high(guard) ? 1 : -1;
    // Moving only the first nonlinearity, by one segment at a time, always ends if the circuit is
    // passive.
    if (this.rounds >= SIMULTANEOUS_ROUNDS) guards.cross(guard, side);
    else this.followLikely(topology);
    this.noteViolation(guard, side);
  }

  /** Sets the comparators that the kernel has reported as disagreeing with their inputs. */
  correctComparators(topology: Topology): void {
    const { report, guardValues } = this.workspace;
    const guard = topology.guards[report.violatedRow(0)];
    const side = guardValues[report.violatedRow(0)] > this.guards.bounds.high(guard) ? 1 : -1;
    this.followAll(topology);
    this.noteViolation(guard, side);
  }

  /**
   * Moves all but those that would break down. A cut current puts every diode on its path out of
   * bounds, but a rectifier takes it over before anything breaks down.
   */
  private followLikely(topology: Topology): void {
    const { guards } = this;
    const { report, guardValues } = this.workspace;
    let followed = 0;
    for (let k = 0; k < report.violationCount; k++) {
      const guard = topology.guards[report.violatedRow(k)];
      const value = guardValues[report.violatedRow(k)];
      if (value < guards.bounds.low(guard) && guards.bounds.low(guard) < BREAKDOWN_VOLTS) continue;
      guards.follow(guard, value);
      followed++;
    }
    if (followed === 0) this.followAll(topology);
  }

  private followAll(topology: Topology): void {
    const { report, guardValues } = this.workspace;
    for (let k = 0; k < report.violationCount; k++) {
      this.guards.follow(
        topology.guards[report.violatedRow(k)],
        guardValues[report.violatedRow(k)],
      );
    }
  }

  private closeBatch(guard: number): void {
    this.suspectGuards.add(guard);
    if (this.events < BATCH) return;
    const { time, tick } = this.workspace;
    // A current that rings sweeps several segments of a junction's table in a tick, and that is not
    // chatter.
    const sweeping = this.switchings < MOST_SWITCHINGS;
    const least = Math.max(sweeping ? 0 : 2 * tick, this.stop / MOST_EVENTS);
    if (time - this.batchStart < BATCH * least) throw this.chatter(this.suspectGuards);
    this.suspectGuards.clear();
    this.events = this.switchings = 0;
    this.batchStart = time;
  }

  private watchForCycle(guard: number, side: number): boolean {
    const reversals = this.reversals.get(guard) ?? { side, count: 0 };
    this.reversals.set(guard, reversals);
    const nonlinearity = this.guards.nonlinearityOf(guard);
    if (side !== reversals.side || nonlinearity?.kind !== 'curve') reversals.count++;
    reversals.side = side;
    // An early guard reverses once for each step of a later one, so the limit grows with the number
    // of guards involved.
    if (reversals.count <= (nonlinearity ? 1 : 3) * MOST_REPEATS * this.reversals.size ** 2)
      return false;
    reversals.count = 0;
    if (!nonlinearity) throw this.chatter(this.reversals.keys());
    if (this.restartFarAway(nonlinearity)) return true;
    const { time, tick } = this.workspace;
    this.guards.suspendBounds(nonlinearity, time, SOON * tick);
    this.suspended.push(nonlinearity);
    this.suspensionEnd = time + tick;
    return false;
  }

  /**
   * With positive feedback and no delay, as in a Schmitt trigger, a solution can end at a fold, and
   * no neighbouring segment holds the next. So where slack has not helped, the search starts again
   * from far settings. Returns false once all of those have been tried.
   */
  private restartFarAway(nonlinearity: Nonlinearity): boolean {
    const { guards } = this;
    if (guards.slackFactors[nonlinearity.firstGuard] === FOLD_SLACK_FACTOR)
      this.restarts ??= this.restartsFor(nonlinearity);
    const next = this.restarts?.pop();
    if (!next) return false;
    for (const [each, setting] of next) guards.setSegment(each, setting);
    this.reversals.clear();
    this.rounds = 1;
    return true;
  }

  /**
   * Lists each far setting of the nonlinearity that cycles: alone, and paired with each far setting
   * of the others in the parts concerned.
   */
  private restartsFor(nonlinearity: Nonlinearity): Assignment[][] {
    const { guards } = this;
    const parts = new Set([...this.reversals.keys()].flatMap((guard) => guards.partsOf(guard)));
    const live = Array.from(this.workspace.topology?.guards ?? [], (guard) =>
      guards.nonlinearityOf(guard),
    );
    const assignments = (each: Nonlinearity): Assignment[] =>
      guards.farSettingsOf(each).map((setting) => [each, setting]);
    const others = [...new Set(live)].flatMap((each) =>
      each && each !== nonlinearity && parts.has(each.part) ? assignments(each) : [],
    );
    return assignments(nonlinearity).flatMap((own) => [
      ...others.map((other) => [own, other]),
      [own],
    ]);
  }

  private chatter(suspectGuards: Iterable<number>): SolverError {
    const parts = [...new Set([...suspectGuards].flatMap((guard) => this.guards.partsOf(guard)))];
    const when = formatValue(this.workspace.time, 's', 4);
    const message = `At ${when}, ${parts.join(', ')} ${parts.length > 1 ? 'switch' : 'switches'} back and forth without end. Give the loop some hysteresis or delay.`;
    return new SolverError('chatter', message, parts);
  }
}
