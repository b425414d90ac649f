import { massOf } from '../audit/audited-elements';
import { EnergyAudit } from '../audit/energy-audit';
import { sinePeriods } from '../functions';
import { Kernel, roundUp8 } from '../kernel';
import { CLOCK_ELAPSED, CLOCK_SIZE, CLOCK_TIME } from '../kernel/assembly/layout';
import { GuardBounds } from '../kernel/guard-bounds';
import { StopReport } from '../kernel/stop-report';
import { SUMMARY_SIZE } from '../observe/piece-layout';
import type { Readout } from '../observe/readout';
import { DiodeLoops } from './diode-loops';
import type { SettingsKey } from './settings';
import type { System } from './system';
import { MOST_OUTPUTS, Topologies, type Topology } from './topologies';

const CACHE_BYTES = 128 << 20;
const PIECE_DOUBLES = 1 << 16;

/** A run has at least this many steps, which bounds how long it goes between pauses. */
const FEWEST_STEPS = 1000;

/**
 * The tick is 58 ps, unless the run is too short for that, or too long for a double to count in
 * such ticks.
 */
const tickFor = (stop: number): number =>
  2 ** Math.max(Math.min(-34, Math.floor(Math.log2(stop)) - 22), Math.floor(Math.log2(stop)) - 44);

const POWER_SAMPLES_IN_A_PERIOD = 50;

function energyAuditIn(kernel: Kernel, { audited, independents, inputs }: System): EnergyAudit {
  const { sources, blockers, stores } = audited;
  const audit = new EnergyAudit(audited, kernel.allocate(EnergyAudit.sizeFor(audited)));
  const masses = kernel.allocate(stores.length);
  masses.set(stores.map(massOf));
  kernel.wasm.attachEnergyAudit(
    audit.supplied.byteOffset,
    audit.mostSupplied.byteOffset,
    audit.blockedVolts.byteOffset,
    audit.blockedTimes.byteOffset,
    audit.missing.byteOffset,
    sources.length,
    blockers.length,
    masses.byteOffset,
    independents.length,
    Math.min(...sinePeriods(inputs.waves)) / POWER_SAMPLES_IN_A_PERIOD,
  );
  return audit;
}

/**
 * Holds the kernel's memory, laid out for one system, and the topology that the state belongs to.
 */
export class Workspace {
  readonly kernel: Kernel;
  readonly topologies: Topologies;
  readonly energyAudit: EnergyAudit;
  readonly loops: DiodeLoops;
  readonly tick: number;
  readonly longestStep: number;
  readonly state: Float64Array;
  /** While the switching log is read, the kernel leaves the state just after each event here. */
  readonly settledState: Float64Array;
  /** The kernel leaves the guards' values here when it finds some of them out of bounds. */
  readonly guardValues: Float64Array;
  /** These are the volts and amps of the dependent stores. */
  readonly stored: Float64Array;
  readonly clock: Float64Array;
  readonly report: StopReport;
  readonly bounds: GuardBounds;
  readonly pieces: Float64Array;
  readonly peaks: Float64Array;
  /** The kernel adds up here the pieces that no observer needs one by one. */
  readonly totals: Float64Array;
  /** This is the topology of the last integration. */
  topology?: Topology;
  /** While this list is set, the slot of every write is added to it. */
  written?: number[];
  /** This memory is the caller's to use. */
  readonly spare: Float64Array;
  private readonly stateChange: Float64Array;
  private readonly outputs: Float64Array;
  /** `outputs` holds the values of this readout, as long as the state has not changed. */
  private evaluated?: Readout;

  constructor(system: System, stop: number, spareDoubles: number, flush: (pieces: number) => void) {
    const { width, moving, guardCount, segmentGuards, dependents } = system;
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
    this.clock = kernel.allocate(CLOCK_SIZE);
    this.report = new StopReport(kernel, guardCount);
    this.bounds = new GuardBounds(kernel, guardCount);
    this.settledState = kernel.allocate(width);
    this.stateChange = kernel.allocate(width);
    this.pieces = kernel.allocate(PIECE_DOUBLES);
    this.peaks = kernel.allocate(MOST_OUTPUTS);
    this.totals = kernel.allocate(SUMMARY_SIZE * MOST_OUTPUTS);
    this.outputs = kernel.allocate(MOST_OUTPUTS);
    const capacitors = system.independents.filter(({ element }) => element.kind === 'capacitor');
    kernel.wasm.configure(moving, width, dependents.length, capacitors.length, this.tick, topLevel);
    kernel.wasm.attach(
      point.byteOffset,
      this.stored.byteOffset,
      this.clock.byteOffset,
      this.report.pointer,
      this.bounds.pointer,
      guardCount,
      segmentGuards,
      this.pieces.byteOffset,
      PIECE_DOUBLES,
      this.peaks.byteOffset,
    );
    this.energyAudit = energyAuditIn(kernel, system);
    this.loops = new DiodeLoops(system, kernel, stop);
    this.spare = kernel.allocate(spareDoubles);
    this.topologies = new Topologies(system, kernel, CACHE_BYTES);
  }

  get time(): number {
    return this.clock[CLOCK_TIME];
  }

  /**
   * Selects the topology for these settings. If its equation is another, the steps start small
   * again.
   */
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
    if (before && before.dynamics.key !== topology.dynamics.key) this.clock[CLOCK_ELAPSED] = 0;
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
      this.clock[CLOCK_ELAPSED] = 0;
    }
  }

  /** Returns the topology for any settings, and keeps the present one valid. */
  topologyFor(settings: SettingsKey): Topology {
    const { topologies, topology } = this;
    if (topologies.makeRoom() && topology) this.topology = topologies.find(topology.settings);
    return topologies.find(settings);
  }

  /** Adds to the state vector, and takes the dependent stores along. */
  shift(change: Float64Array): void {
    const { state, stored, topology, stateChange, outputs: storedChange } = this;
    for (let k = 0; k < change.length; k++) this.write(k, state[k] + change[k]);
    if (!topology) return;
    stateChange.fill(0).set(change);
    this.evaluated = undefined;
    this.kernel.wasm.product(
      topology.constraints,
      stored.length,
      stateChange.byteOffset,
      storedChange.byteOffset,
    );
    for (let k = 0; k < stored.length; k++) stored[k] += storedChange[k];
  }

  /** Returns the present values of a readout's outputs. The next call overwrites them. */
  evaluate(readout: Readout): Float64Array {
    if (this.evaluated === readout || !this.topology) return this.outputs;
    this.evaluateAt(this.state, readout);
    this.evaluated = readout;
    return this.outputs;
  }

  /** Does the same as `evaluate` for any state vector in the kernel's memory. */
  evaluateAt(state: Float64Array, readout: Readout): Float64Array {
    const { topology, outputs } = this;
    if (!topology) return outputs;
    const rows = this.topologies.outputRowsOf(topology, readout);
    this.kernel.wasm.product(rows, readout.outputs.length, state.byteOffset, outputs.byteOffset);
    this.evaluated = undefined;
    return outputs;
  }
}
