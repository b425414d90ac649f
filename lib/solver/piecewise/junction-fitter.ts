import { junctionCurrent, pointsUpTo } from '../functions';
import type { Junction } from '../language';
import type { Readout } from '../readout';
import { segmentOf, TABLE_STRIDE, tableOf, type Device } from './expression';
import type { Guards } from './guards';
import { coarseTable } from './junction-table';
import type { System } from './system';

/** The error allowed in a diode's forward voltage, as a share of the reverse voltage it blocks. */
const TOLERANCE = 3.3e-4;
/** For each grade: ln of the current ratio of a segment, and the knee as a share of the peak. */
const GRADES = [
  { spacing: 0.5, knee: 1e-4 },
  { spacing: 1, knee: 1 / 256 },
  { spacing: 2, knee: 1 / 32 },
  { spacing: 3, knee: 1 / 32 },
];
const FIRST_REVIEW = 10;
const LONGEST_REVIEW = 320;
/** A table's number holds its grade and the binary order of its knee current. */
const KNEE_ORDERS = 64;
const LEAST_KNEE_ORDER = -34;

// What is kept for each diode.
const [CROSSINGS, REVIEW_AT, LOWEST, HIGHEST, LOWEST_BEFORE, HIGHEST_BEFORE, SINCE, DEADLINE] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];
const TABLE = 8;
const RECORD = 9;

/**
 * Chooses each exponential diode's table. Every segment that a diode sweeps is an event, so one
 * that is switched hard gets a few segments around the currents that it carries. Any other, and one
 * that comes to rest forward biased, has the fine table.
 */
export class JunctionFitter {
  readonly active: boolean;
  readonly records: Float64Array;
  /** For a checkpoint: a name for each entry of `records`. */
  readonly ids: string[] = [];
  /** When a diode that has stopped switching is next looked at. */
  deadline = Infinity;
  /** The first event from this time on brings a review. */
  nextTime = Infinity;
  private readonly memory: number;
  private readonly leaves: Int32Array;
  private readonly places = new Map<Device, number>();

  constructor(
    { network, inputs, graph }: System,
    private readonly guards: Guards,
    readout: Readout,
    private readonly stop: number,
  ) {
    const leaves: number[] = [];
    for (const [diode, node] of network.compiler.junctions) {
      const leaf = readout.leafOf(node.of);
      if (leaf < 0) continue;
      this.places.set(diode, (leaves.push(leaf) - 1) * RECORD);
      for (let k = 0; k < RECORD; k++) this.ids.push(`${graph.idOf(node)}/${k}`);
    }
    this.leaves = Int32Array.from(leaves);
    const periods = inputs.waves.map((wave) => (wave?.shape === 'sine' ? 1 / wave.hertz : 0));
    this.memory = Math.min(Math.max(0, ...periods), stop / 2);
    this.active = leaves.length > 0;
    this.records = new Float64Array(leaves.length * RECORD);
  }

  /** Takes what is known of each of `ids`, and gives each diode the table that goes with it. */
  load(saved: ReadonlyMap<string, number>, time: number): void {
    for (const [diode, at] of this.places) {
      this.forget(at, time);
      for (let k = at; k < at + RECORD; k++)
        this.records[k] = saved.get(this.ids[k]) ?? this.records[k];
      this.use(diode, at, this.records[at + TABLE]);
    }
    this.findNextTime();
  }

  restore(records: Float64Array): void {
    this.records.set(records);
    this.findNextTime();
  }

  /** Notes the diodes' voltages, from the leaves of the readout. */
  observe(values: Float64Array): void {
    const { records } = this;
    for (let k = 0, at = 0; at < records.length; k++, at += RECORD) {
      const volts = values[this.leaves[k]];
      if (volts < records[at + LOWEST]) records[at + LOWEST] = volts;
      if (volts > records[at + HIGHEST]) records[at + HIGHEST] = volts;
    }
  }

  /** A diode has changed its segment. */
  moved(diode: Device): void {
    const at = this.places.get(diode);
    if (at !== undefined && ++this.records[at + CROSSINGS] >= this.records[at + REVIEW_AT]) {
      this.nextTime = -Infinity;
    }
  }

  /** Looks at the diodes that have moved often enough, or been quiet until their deadline. */
  review(time: number): void {
    const { records } = this;
    for (const [diode, at] of this.places) {
      if (records[at + CROSSINGS] >= records[at + REVIEW_AT]) this.refit(diode, at, time);
      else if (records[at + DEADLINE] <= time) this.checkQuiet(diode, at, time);
    }
    this.findNextTime();
  }

  private refit(diode: Device, at: number, time: number): void {
    const { records } = this;
    const lowest = Math.min(records[at + LOWEST], records[at + LOWEST_BEFORE]);
    const highest = Math.max(records[at + HIGHEST], records[at + HIGHEST_BEFORE]);
    const table = diode.junction ? this.choose(diode, diode.junction, -lowest, highest) : 0;
    this.use(diode, at, table);
    const patience = Math.max(4 * (time - records[at + SINCE]), this.stop / 100, this.memory);
    records[at + DEADLINE] = table === 0 ? Infinity : time + patience;
    const count = table === 0 ? 1.2 : 2;
    records[at + REVIEW_AT] = Math.min(count * records[at + REVIEW_AT], LONGEST_REVIEW);
    this.beginEpoch(at, time);
  }

  private checkQuiet(diode: Device, at: number, time: number): void {
    const { records } = this;
    if (records[at + CROSSINGS] === 0 && records[at + HIGHEST] > 0) {
      this.use(diode, at, 0);
      this.forget(at, time);
      return;
    }
    records[at + DEADLINE] = time + Math.max(time - records[at + SINCE], this.stop / 100);
    records[at + REVIEW_AT] = FIRST_REVIEW;
    this.beginEpoch(at, time);
  }

  private choose(diode: Device, junction: Junction, reverse: number, forward: number): number {
    const allowed = Math.sqrt((12 * TOLERANCE * reverse) / junction.thermalVolts);
    const grade = GRADES.findLastIndex(({ spacing }) => spacing <= allowed);
    // A diode that reaches its breakdown is a reference, not a rectifier.
    if (grade < 0 || reverse > 0.8 * (junction.breakdown?.volts ?? Infinity)) return 0;
    const knee = Math.max(
      GRADES[grade].knee * junctionCurrent(junction, forward),
      junction.saturationAmps,
    );
    const order = Math.round(Math.log2(knee)) - LEAST_KNEE_ORDER;
    const wanted = (grade + 1) * KNEE_ORDERS + Math.min(Math.max(order, 0), KNEE_ORDERS - 1);
    const present = Math.floor(this.guards.settings.values[diode.index] / TABLE_STRIDE);
    return Math.abs(wanted - present) <= 1 ? present : wanted;
  }

  private use(diode: Device, at: number, table: number): void {
    const setting = this.guards.settings.values[diode.index];
    this.records[at + TABLE] = table;
    if (Math.floor(setting / TABLE_STRIDE) === table || !diode.junction) return;
    diode.tables[table] ??= coarseTable(
      diode.junction,
      GRADES[Math.floor(table / KNEE_ORDERS) - 1].spacing,
      2 ** ((table % KNEE_ORDERS) + LEAST_KNEE_ORDER),
    );
    const segment = segmentOf(setting);
    const { points } = tableOf(diode, setting);
    const volts = segment > 0 ? points[segment - 1][0] : points[0][0] - 1;
    this.guards.put(diode, table * TABLE_STRIDE + pointsUpTo(diode.tables[table].points, volts));
  }

  /** Extremes are forgotten after two epochs, but not within a period of the slowest sine. */
  private beginEpoch(at: number, time: number): void {
    const { records } = this;
    records[at + CROSSINGS] = 0;
    if (time < records[at + SINCE] + this.memory) return;
    records[at + LOWEST_BEFORE] = records[at + LOWEST];
    records[at + HIGHEST_BEFORE] = records[at + HIGHEST];
    records[at + LOWEST] = 0;
    records[at + HIGHEST] = -Infinity;
    records[at + SINCE] = time;
  }

  private forget(at: number, time: number): void {
    this.records.fill(0, at, at + RECORD);
    this.records[at + REVIEW_AT] = FIRST_REVIEW;
    this.records[at + SINCE] = time;
    this.records[at + DEADLINE] = Infinity;
  }

  private findNextTime(): void {
    const { records } = this;
    let busy = false;
    this.deadline = Infinity;
    for (let at = 0; at < records.length; at += RECORD) {
      this.deadline = Math.min(this.deadline, records[at + DEADLINE]);
      busy ||= records[at + CROSSINGS] >= records[at + REVIEW_AT];
    }
    this.nextTime = busy ? -Infinity : this.deadline;
  }
}
