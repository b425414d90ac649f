import { formatValue } from '../../units';
import { SolverError } from '../run';
import type { Device } from './expression';
import type { Guards } from './guards';
import type { Topology } from './topologies';
import type { Workspace } from './workspace';

/** Rounds in which every device out of its segment jumps at once, which is quick but may cycle. */
const BOLD_ROUNDS = 10;
/** A guard that is at fault this often within a tick turns too quickly to place, or has no solution. */
const MOST_REPEATS = 4;
/** In ticks. A device that is waived again so soon is hovering on its bound. */
const SOON = 8;
/** A device that still cycles with this much extra slack is held by more than rounding. */
const FOLD_WIDENING = 100;
/** A knee below this is taken for a breakdown. That only orders the search. */
const BREAKDOWN_VOLTS = -20;
/** Events are counted in batches, to notice when they come too fast for the run ever to end. */
const BATCH = 20000;
const MOST_EVENTS = 2e9;
const MOST_SWITCHINGS = BATCH / 200;

type Placing = readonly [device: Device, setting: number];

/** Looks for the topology that holds at one instant, and gives up on a circuit that chatters. */
export class Search {
  /** When the device that has been let off its bounds for a tick gets them back. */
  waiverEnd = Infinity;
  private waived: Device[] = [];
  /** Guards found at fault since `since`, which is less than a tick ago. */
  private rounds = 0;
  private since = 0;
  /** For each guard at fault in the careful rounds: how often it has changed direction. */
  private readonly turns = new Map<number, { side: number; count: number }>();
  /** The leaps still to try at this instant, once a fold is suspected. */
  private leaps?: Placing[][];
  private events = 0;
  /** The events of this batch that are not a junction's. */
  private switchings = 0;
  private batchStart = 0;
  private readonly culprits = new Set<number>();

  constructor(
    private readonly guards: Guards,
    private readonly space: Workspace,
    private readonly stop: number,
  ) {}

  /** True in the middle of a search, which a checkpoint could not hold. */
  get busy(): boolean {
    return this.rounds > 0 || this.waiverEnd < Infinity;
  }

  reset(): void {
    this.turns.clear();
    this.leaps = undefined;
    this.waived = [];
    this.waiverEnd = Infinity;
    this.rounds = this.events = this.switchings = 0;
    this.since = this.batchStart = this.space.time;
  }

  /** After each march that has taken time. */
  moved(time: number, span: number): void {
    if (time >= this.waiverEnd) {
      const { guards } = this;
      for (const device of this.waived.splice(0))
        guards.put(device, guards.settings.values[device.index]);
      this.waiverEnd = Infinity;
    }
    if (Math.max(span, time - this.since) < 0.99 * this.space.tick) return;
    if (this.rounds > BOLD_ROUNDS) this.turns.clear();
    this.rounds = 0;
    this.leaps = undefined;
  }

  /** A guard has left its bounds, at this instant or on the way to it. True if a device has leapt. */
  note(guard: number, side: number): boolean {
    if (this.rounds === 0) this.since = this.space.time;
    if (!this.guards.deviceOf(guard)?.junction) this.switchings++;
    if (++this.events >= BATCH - 100) this.closeBatch(guard);
    return ++this.rounds > BOLD_ROUNDS && this.watchForCycle(guard, side);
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
    else this.followLikely(topology);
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

  /** A cut current puts every device on its path out of bounds, but a rectifier takes it before a breakdown. */
  private followLikely(topology: Topology): void {
    const { guards } = this;
    const { report, guardValues } = this.space;
    let followed = 0;
    for (let k = 1; k <= report[0]; k++) {
      const guard = topology.guards[report[k]];
      const value = guardValues[report[k]];
      if (value < guards.bounds[3 * guard] && guards.bounds[3 * guard] < BREAKDOWN_VOLTS) continue;
      guards.follow(guard, value);
      followed++;
    }
    if (followed === 0) this.followAll(topology);
  }

  private followAll(topology: Topology): void {
    const { report, guardValues } = this.space;
    for (let k = 1; k <= report[0]; k++) {
      this.guards.follow(topology.guards[report[k]], guardValues[report[k]]);
    }
  }

  private closeBatch(guard: number): void {
    this.culprits.add(guard);
    if (this.events < BATCH) return;
    const { time, tick } = this.space;
    // A current that rings sweeps a junction's table several segments a tick, and that is no chatter.
    const sweeping = this.switchings < MOST_SWITCHINGS;
    const least = Math.max(sweeping ? 0 : 2 * tick, this.stop / MOST_EVENTS);
    if (time - this.batchStart < BATCH * least) throw this.chatter(this.culprits);
    this.culprits.clear();
    this.events = this.switchings = 0;
    this.batchStart = time;
  }

  private watchForCycle(guard: number, side: number): boolean {
    const turns = this.turns.get(guard) ?? { side, count: 0 };
    this.turns.set(guard, turns);
    const device = this.guards.deviceOf(guard);
    if (side !== turns.side || device?.kind !== 'curve') turns.count++;
    turns.side = side;
    // Early guards turn once for each step of a later one, so the more there are, the more it takes.
    if (turns.count <= (device ? 1 : 3) * MOST_REPEATS * this.turns.size ** 2) return false;
    turns.count = 0;
    if (!device) throw this.chatter(this.turns.keys());
    if (this.leap(device)) return true;
    const { time, tick } = this.space;
    this.guards.waive(device, time, SOON * tick);
    this.waived.push(device);
    this.waiverEnd = time + tick;
    return false;
  }

  /**
   * With positive feedback and no delay, as in a Schmitt trigger, a solution can end at a fold, and
   * no neighbouring segment holds the next. So where slack has not helped, the search starts again
   * from far settings. False once there is none left.
   */
  private leap(device: Device): boolean {
    const { guards } = this;
    if (guards.widening[device.firstGuard] === FOLD_WIDENING) this.leaps ??= this.leapsFor(device);
    const next = this.leaps?.pop();
    if (!next) return false;
    for (const [each, setting] of next) guards.put(each, setting);
    this.turns.clear();
    this.rounds = 1;
    return true;
  }

  /** Each far setting of the device that cycles, with each of every other of the parts concerned. */
  private leapsFor(device: Device): Placing[][] {
    const { guards } = this;
    const parts = new Set([...this.turns.keys()].flatMap((guard) => guards.partsOf(guard)));
    const live = Array.from(this.space.topology?.guards ?? [], (guard) => guards.deviceOf(guard));
    const placings = (each: Device): Placing[] =>
      guards.farSettingsOf(each).map((setting) => [each, setting]);
    const others = [...new Set(live)].flatMap((each) =>
      each && each !== device && parts.has(each.part) ? placings(each) : [],
    );
    return placings(device).flatMap((own) => [...others.map((other) => [own, other]), [own]]);
  }

  private chatter(culprits: Iterable<number>): SolverError {
    const parts = [...new Set([...culprits].flatMap((guard) => this.guards.partsOf(guard)))];
    const when = formatValue(this.space.time, 's', 4);
    const message = `At ${when}, ${parts.join(', ')} ${parts.length > 1 ? 'switch' : 'switches'} back and forth without end. Give the loop some hysteresis or delay.`;
    return new SolverError('chatter', message, parts);
  }
}
