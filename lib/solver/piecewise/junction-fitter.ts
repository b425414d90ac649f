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
const RECORD = 8;

/**
 * Chooses each exponential diode's table. Every segment that a diode sweeps is an event, so one
 * that is switched hard gets a few segments around the currents that it carries. Any other, and one
 * that comes to rest forward biased, has the fine table.
 */
export class JunctionFitter {
  readonly active: boolean;
  readonly records: Float64Array;
  /** When a diode that has stopped switching is next looked at. */
  nextTime = Infinity;
  private readonly leaves: Int32Array;
  private readonly places = new Map<Device, number>();

  constructor(
    { network }: System,
    private readonly guards: Guards,
    readout: Readout,
    private readonly stop: number,
  ) {
    const leaves: number[] = [];
    for (const [diode, volts] of network.compiler.junctions) {
      const leaf = readout.leafOf(volts);
      if (leaf >= 0) this.places.set(diode, (leaves.push(leaf) - 1) * RECORD);
    }
    this.leaves = Int32Array.from(leaves);
    this.active = leaves.length > 0;
    this.records = new Float64Array(leaves.length * RECORD);
  }

  reset(records?: Float64Array): void {
    if (records) this.records.set(records);
    else for (const at of this.places.values()) this.forget(at, 0);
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

  crossed(diode: Device, time: number): void {
    const { records } = this;
    const at = this.places.get(diode) ?? -1;
    if (at < 0 || ++records[at + CROSSINGS] < records[at + REVIEW_AT] || !diode.junction) return;
    const lowest = Math.min(records[at + LOWEST], records[at + LOWEST_BEFORE]);
    const highest = Math.max(records[at + HIGHEST], records[at + HIGHEST_BEFORE]);
    const table = this.choose(diode, diode.junction, -lowest, highest);
    this.use(diode, table);
    const patience = Math.max(4 * (time - records[at + SINCE]), this.stop / 100);
    records[at + DEADLINE] = table === 0 ? Infinity : time + patience;
    records[at + REVIEW_AT] = Math.min(2 * records[at + REVIEW_AT], LONGEST_REVIEW);
    records[at + LOWEST_BEFORE] = records[at + LOWEST];
    records[at + HIGHEST_BEFORE] = records[at + HIGHEST];
    this.beginEpoch(at, time);
    this.findNextTime();
  }

  /** Looks at the diodes that have been quiet until their deadline. */
  expire(time: number): void {
    const { records } = this;
    for (const [diode, at] of this.places) {
      if (records[at + DEADLINE] > time) continue;
      const resting = records[at + CROSSINGS] === 0 && records[at + HIGHEST] > 0;
      if (resting) {
        this.use(diode, 0);
        this.forget(at, time);
      } else {
        records[at + DEADLINE] = time + (time - records[at + SINCE]);
        records[at + LOWEST_BEFORE] = Math.min(records[at + LOWEST_BEFORE], records[at + LOWEST]);
        records[at + HIGHEST_BEFORE] = records[at + HIGHEST];
        records[at + REVIEW_AT] = FIRST_REVIEW;
        this.beginEpoch(at, time);
      }
    }
    this.findNextTime();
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
    if (Math.abs(wanted - present) <= 1) return present;
    const least = 2 ** ((wanted % KNEE_ORDERS) + LEAST_KNEE_ORDER);
    diode.tables[wanted] ??= coarseTable(junction, GRADES[grade].spacing, least);
    return wanted;
  }

  private use(diode: Device, table: number): void {
    const setting = this.guards.settings.values[diode.index];
    if (Math.floor(setting / TABLE_STRIDE) === table) return;
    const segment = segmentOf(setting);
    const { points } = tableOf(diode, setting);
    const volts = segment > 0 ? points[segment - 1][0] : points[0][0] - 1;
    this.guards.put(diode, table * TABLE_STRIDE + pointsUpTo(diode.tables[table].points, volts));
  }

  private beginEpoch(at: number, time: number): void {
    this.records[at + CROSSINGS] = 0;
    this.records[at + LOWEST] = 0;
    this.records[at + HIGHEST] = -Infinity;
    this.records[at + SINCE] = time;
  }

  private forget(at: number, time: number): void {
    this.beginEpoch(at, time);
    this.records[at + REVIEW_AT] = FIRST_REVIEW;
    this.records[at + LOWEST_BEFORE] = this.records[at + HIGHEST_BEFORE] = 0;
    this.records[at + DEADLINE] = Infinity;
  }

  private findNextTime(): void {
    this.nextTime = Infinity;
    for (let at = DEADLINE; at < this.records.length; at += RECORD) {
      this.nextTime = Math.min(this.nextTime, this.records[at]);
    }
  }
}
