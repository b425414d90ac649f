import { formatValue } from '../../units';
import { SolverError } from '../run';
import type { Guards } from './guards';
import type { Topology } from './topologies';
import type { Workspace } from './workspace';

/** Rounds in which every device out of its segment jumps at once, which is quick but may cycle. */
const BOLD_ROUNDS = 10;
/** A guard that is at fault this often at one instant has rounding against it, or no solution. */
const MOST_REPEATS = 12;
/** Events are counted in batches, to notice when they come too fast for the run ever to end. */
const BATCH = 20000;
const MOST_EVENTS = 2e9;

/** Looks for the topology that holds at one instant, and gives up on a circuit that chatters. */
export class Search {
  /** Marches since time last moved. */
  private rounds = 0;
  /** For each guard at fault in the careful rounds: how often it has changed direction. */
  private readonly turns = new Map<number, { side: number; count: number }>();
  private events = 0;
  private batchStart = 0;
  private readonly culprits = new Set<number>();
  private readonly leastSpacing: number;

  constructor(
    private readonly guards: Guards,
    private readonly space: Workspace,
    stop: number,
  ) {
    this.leastSpacing = Math.max(2 * space.tick, stop / MOST_EVENTS);
  }

  reset(): void {
    this.moved();
    this.events = 0;
    this.batchStart = this.space.time;
  }

  /** Time has moved on. */
  moved(): void {
    if (this.rounds > BOLD_ROUNDS) this.turns.clear();
    this.rounds = 0;
  }

  /** A guard has left its bounds, at this instant or on the way to it. */
  note(guard: number, side: number): void {
    if (++this.rounds > BOLD_ROUNDS) this.watchForCycle(guard, side);
    if (++this.events < BATCH - 100) return;
    this.culprits.add(guard);
    if (this.events < BATCH) return;
    const { time } = this.space;
    if (time - this.batchStart < BATCH * this.leastSpacing) throw this.chatter(this.culprits);
    this.culprits.clear();
    this.events = 0;
    this.batchStart = time;
  }

  /** Moves devices on from the rows that a march has reported. */
  mendSegments(topology: Topology): void {
    const { guards } = this;
    const { report, guardValues } = this.space;
    let first = report[1];
    for (let k = 2; k <= report[0]; k++) {
      if (topology.guards[report[k]] < topology.guards[first]) first = report[k];
    }
    const guard = topology.guards[first];
    const side = guardValues[first] > guards.bounds[3 * guard + 1] ? 1 : -1;
    // One segment of the first device at a time always ends, if the circuit is passive.
    if (this.rounds >= BOLD_ROUNDS) guards.cross(guard, side);
    else this.followAll(topology);
    this.note(guard, side);
  }

  /** Sets the comparators of the rows that a march has reported. */
  mendLevels(topology: Topology): void {
    const { report, guardValues } = this.space;
    const guard = topology.guards[report[1]];
    const side = guardValues[report[1]] > this.guards.bounds[3 * guard + 1] ? 1 : -1;
    this.followAll(topology);
    this.note(guard, side);
  }

  private followAll(topology: Topology): void {
    const { report, guardValues } = this.space;
    for (let k = 1; k <= report[0]; k++) {
      this.guards.follow(topology.guards[report[k]], guardValues[report[k]]);
    }
  }

  private watchForCycle(guard: number, side: number): void {
    const turns = this.turns.get(guard) ?? { side, count: 0 };
    this.turns.set(guard, turns);
    const device = this.guards.deviceOf(guard);
    if (side !== turns.side || device?.kind !== 'curve') turns.count++;
    turns.side = side;
    // Early guards turn once for each step of a later one, so the more there are, the more it takes.
    if (turns.count <= MOST_REPEATS * this.turns.size ** 2) return;
    turns.count = 0;
    if (!this.guards.widen(guard)) throw this.chatter(this.turns.keys());
  }

  private chatter(culprits: Iterable<number>): SolverError {
    const parts = [...new Set([...culprits].flatMap((guard) => this.guards.partsOf(guard)))];
    const when = formatValue(this.space.time, 's', 4);
    const message = `At ${when}, ${parts.join(', ')} ${parts.length > 1 ? 'switch' : 'switches'} back and forth without end. Give the loop some hysteresis or delay.`;
    return new SolverError('chatter', message, parts);
  }
}
