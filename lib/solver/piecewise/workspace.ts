import { massOf } from '../audit/accounts';
import { Ledger } from '../audit/ledger';
import { sinePeriods } from '../functions';
import { AGE, Kernel, roundUp8, TIME } from '../kernel';
import { SUMMARY_SIZE } from '../observe/observer';
import type { Readout } from '../observe/readout';
import { DiodeLoops } from './diode-loops';
import type { SettingsKey } from './settings';
import type { System } from './system';
import { MOST_LEAVES, Topologies, type Topology } from './topologies';

const CACHE_BYTES = 128 << 20;
const PIECE_DOUBLES = 1 << 16;

/** A run has at least this many steps, which bounds how long it goes between pauses. */
const FEWEST_STEPS = 1000;

/** 58 ps, unless the run is too short for that, or too long for a double to count it. */
const tickFor = (stop: number): number =>
  2 ** Math.max(Math.min(-34, Math.floor(Math.log2(stop)) - 22), Math.floor(Math.log2(stop)) - 44);

const ACCRUALS_IN_A_PERIOD = 50;

function ledgerIn(kernel: Kernel, { accounts, independents, inputs }: System): Ledger {
  const { sources, gaps, stores } = accounts;
  const entries = kernel.allocate(Ledger.sizeFor(accounts));
  const masses = kernel.allocate(stores.length);
  masses.set(stores.map(massOf));
  kernel.run.attachLedger(
    entries.byteOffset,
    sources.length,
    gaps.length,
    masses.byteOffset,
    independents.length,
    Math.min(...sinePeriods(inputs.waves)) / ACCRUALS_IN_A_PERIOD,
  );
  return new Ledger(accounts, entries);
}

/** The kernel's memory, laid out for one system, and the topology that the state belongs to. */
export class Workspace {
  readonly kernel: Kernel;
  readonly topologies: Topologies;
  readonly ledger: Ledger;
  readonly loops: DiodeLoops;
  readonly tick: number;
  readonly longestStep: number;
  readonly state: Float64Array;
  /** The guards' values, after a march that found some out of bounds. */
  readonly guardValues: Float64Array;
  /** What the dependent stores hold. */
  readonly stored: Float64Array;
  readonly clock: Float64Array;
  readonly report: Int32Array;
  readonly bounds: Float64Array;
  readonly pieces: Float64Array;
  readonly peaks: Float64Array;
  /** Where the kernel sums up pieces that no observer needs one by one. */
  readonly totals: Float64Array;
  /** The topology of the last march. */
  topology?: Topology;
  /** While it is set, takes the slot of every write. */
  written?: number[];
  /** Memory that the caller asked for. */
  readonly spare: Float64Array;
  private readonly leaves: Float64Array;
  /** The readout whose values `leaves` holds, while the state has not changed. */
  private evaluated?: Readout;

  constructor(system: System, stop: number, spareDoubles: number, flush: (pieces: number) => void) {
    const { width, moving, guardCount, deviceGuards, dependents } = system;
    const kernel = (this.kernel = new Kernel(
      CACHE_BYTES +
        Topologies.bytesFor(system) +
        8 * (spareDoubles + DiodeLoops.doublesFor(system)) +
        (2 << 20),
      flush,
    ));
    this.tick = tickFor(stop);
    const topLevel = Math.floor(Math.log2(stop / FEWEST_STEPS / this.tick));
    this.longestStep = this.tick * 2 ** topLevel;
    const point = kernel.allocate(width + roundUp8(guardCount + 1));
    this.state = point.subarray(0, width);
    this.guardValues = point.subarray(width);
    this.stored = kernel.allocate(roundUp8(dependents.length)).subarray(0, dependents.length);
    this.clock = kernel.allocate(4);
    const reportAt = kernel.run.allocate(4 * (guardCount + 2));
    this.report = kernel.integers.subarray(reportAt / 4, reportAt / 4 + guardCount + 2);
    this.bounds = kernel.allocate(3 * guardCount);
    this.pieces = kernel.allocate(PIECE_DOUBLES);
    this.peaks = kernel.allocate(MOST_LEAVES);
    this.totals = kernel.allocate(SUMMARY_SIZE * MOST_LEAVES);
    this.leaves = kernel.allocate(MOST_LEAVES);
    const capacitors = system.independents.filter(({ element }) => element.kind === 'capacitor');
    kernel.run.configure(moving, width, dependents.length, capacitors.length, this.tick, topLevel);
    kernel.run.attach(
      point.byteOffset,
      this.stored.byteOffset,
      this.clock.byteOffset,
      reportAt,
      this.bounds.byteOffset,
      guardCount,
      deviceGuards,
      this.pieces.byteOffset,
      PIECE_DOUBLES,
      this.peaks.byteOffset,
    );
    this.ledger = ledgerIn(kernel, system);
    this.loops = new DiodeLoops(system, kernel, stop);
    this.spare = kernel.allocate(spareDoubles);
    this.topologies = new Topologies(system, kernel, CACHE_BYTES);
  }

  get time(): number {
    return this.clock[TIME];
  }

  /** Takes up the topology for these settings. With another equation, steps start small again. */
  select(settings: SettingsKey): Topology {
    const before = this.topology;
    this.evaluated = undefined;
    const emptied = this.topologies.makeRoom();
    if (
      !emptied &&
      before?.settings.hash === settings.hash &&
      before.settings.check === settings.check
    ) {
      return before;
    }
    const topology = (this.topology = this.topologies.find(settings));
    if (before && before.dynamics.key !== topology.dynamics.key) this.clock[AGE] = 0;
    return topology;
  }

  write(slot: number, value: number): void {
    const { state } = this;
    this.written?.push(slot);
    const change = Math.abs(value - state[slot]);
    if (change === 0) return;
    state[slot] = value;
    this.evaluated = undefined;
    if (change > 1e-9 * Math.abs(value) && this.topology?.dynamics.drivers[slot]) {
      this.clock[AGE] = 0;
    }
  }

  /** The present values of a readout's leaves. The next call overwrites them. */
  evaluate(readout: Readout): Float64Array {
    const { topology, leaves } = this;
    if (this.evaluated === readout || !topology) return leaves;
    const rows = this.topologies.leavesOf(topology, readout);
    this.kernel.run.product(rows, readout.leaves.length, this.state.byteOffset, leaves.byteOffset);
    this.evaluated = readout;
    return leaves;
  }
}
