import { formatValue } from '../../units';
import { SolverError } from '../run';
import type { Nonlinearity } from './expression';
import type { Guards } from './guards';
import type { Topology } from './topologies';
import type { Workspace } from './workspace';

/** Rounds in which every device out of its segment jumps at once, which is quick but may cycle. */
const SIMULTANEOUS_ROUNDS = 10;
/** A guard that is at fault this often within a tick turns too quickly to place, or has no solution. */
const MOST_REPEATS = 4;
/** In ticks. A device that is waived again so soon is hovering on its bound. */
const SOON = 8;
/** A device that still cycles with this much extra slack is held by more than rounding. */
const FOLD_SLACK_FACTOR = 100;
/** A knee below this is taken for a breakdown. That only orders the search. */
const BREAKDOWN_VOLTS = -20;
/** Events are counted in batches, to notice when they come too fast for the run ever to end. */
const BATCH = 20000;
const MOST_EVENTS = 2e9;
const MOST_SWITCHINGS = BATCH / 200;

type Assignment = readonly [nonlinearity: Nonlinearity, setting: number];

/** Looks for the topology that holds at one instant, and gives up on a circuit that chatters. */
export class TopologySearch {
  /** When the device that has been let off its bounds for a tick gets them back. */
  suspensionEnd = Infinity;
  private suspended: Nonlinearity[] = [];
  /** Guards found at fault since `since`, which is less than a tick ago. */
  private rounds = 0;
  private since = 0;
  /** For each guard at fault in the careful rounds: how often it has changed direction. */
  private readonly reversals = new Map<number, { side: number; count: number }>();
  /** The leaps still to try at this instant, once a fold is suspected. */
  private restarts?: Assignment[][];
  private events = 0;
  /** The events of this batch that are not a junction's. */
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

  /** After each march that has taken time. */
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

  /** A guard has left its bounds, at this instant or on the way to it. True if a device has leapt. */
  noteViolation(guard: number, side: number): boolean {
    if (this.rounds === 0) this.since = this.workspace.time;
    if (!this.guards.nonlinearityOf(guard)?.junction) this.switchings++;
    if (++this.events >= BATCH - 100) this.closeBatch(guard);
    return ++this.rounds > SIMULTANEOUS_ROUNDS && this.watchForCycle(guard, side);
  }

  /** Moves devices on from the rows that a march has reported. */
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
    // One segment of the first device at a time always ends, if the circuit is passive.
    if (this.rounds >= SIMULTANEOUS_ROUNDS) guards.cross(guard, side);
    else this.followLikely(topology);
    this.noteViolation(guard, side);
  }

  /** Sets the comparators of the rows that a march has reported. */
  correctComparators(topology: Topology): void {
    const { report, guardValues } = this.workspace;
    const guard = topology.guards[report.violatedRow(0)];
    const side = guardValues[report.violatedRow(0)] > this.guards.bounds.high(guard) ? 1 : -1;
    this.followAll(topology);
    this.noteViolation(guard, side);
  }

  /** A cut current puts every device on its path out of bounds, but a rectifier takes it before a breakdown. */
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
    // A current that rings sweeps a junction's table several segments a tick, and that is no chatter.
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
    // Early guards turn once for each step of a later one, so the more there are, the more it takes.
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
   * from far settings. False once there is none left.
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

  /** Each far setting of the device that cycles, with each of every other of the parts concerned. */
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
