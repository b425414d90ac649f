import { massOf } from '../audit/audited-elements';
import { EnergyAudit } from '../audit/energy-audit';
import { sinePeriods } from '../functions';
import { Kernel, roundUp8, type Pointer } from '../kernel';
import { CLOCK_SIZE, CLOCK_TIME, STATUS_SIZE, STATUS_TOPOLOGY } from '../kernel/assembly/layout';
import { STATUS_VERSION } from '../kernel/assembly/layout';
import { GuardBounds } from '../kernel/guard-bounds';
import { StopReport } from '../kernel/stop-report';
import { logicBytesFor } from '../logic/tables';
import { MOST_PRODUCTS, PIECE_POINTS, PRODUCT_SIZE, SUMMARY_SIZE } from '../observe/piece-layout';
import type { Readout } from '../observe/readout';
import { MOST_OUTPUTS } from './assembler';
import { Commutations } from './commutations';
import { DiodeLoops } from './diode-loops';
import { Guards } from './guards';
import { powerStageOf } from './power-stage';
import { Settings, type SettingsKey } from './settings';
import type { System } from './system';
import { Topologies, type Topology } from './topologies';

/** The matrices of a large circuit need a larger cache, or they would be built again and again. */
const cacheBytesFor = ({ moving }: System): number => (moving > 80 ? 320 : 128) << 20;
const PIECE_DOUBLES = 1 << 16;

/** A run has at least this many steps, which bounds how long it goes between pauses. */
const FEWEST_STEPS = 1000;

/**
 * The tick is 58 ps, unless the run is too short for that, or too long for a double to count in
 * such ticks.
 */
const tickFor = (stop: number): number =>
  2 ** Math.max(Math.min(-34, Math.floor(Math.log2(stop)) - 22), Math.floor(Math.log2(stop)) - 44);

/** The kernel's scratch points and its lists of watched guards take no more doubles than this. */
const watchDoubles = ({ width, guardCount }: System): number =>
  8 * (width + 32) * (guardCount + 32);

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
  /** It is there once `openCache` has run. */
  topologies!: Topologies;
  readonly settings: Settings;
  readonly commutations: Commutations;
  readonly guards: Guards;
  readonly energyAudit: EnergyAudit;
  readonly loops: DiodeLoops;
  readonly tick: number;
  readonly longestStep: number;
  readonly state: Float64Array;
  /** While the switching log is read, the kernel leaves the state just after each event here. */
  readonly settledState: Float64Array;
  /** These are the volts and amps of the dependent stores. */
  readonly stored: Float64Array;
  readonly clock: Float64Array;
  readonly status: Int32Array;
  /** These are the logic's levels as they were when the analog solution was found. */
  readonly publishedLevels: Uint8Array;
  /** The kernel leaves here the outputs that its formulas and the diodes' records read. */
  readonly inspected: Float64Array;
  readonly report: StopReport;
  readonly bounds: GuardBounds;
  readonly pieces: Float64Array;
  readonly peaks: Float64Array;
  /** The kernel adds up here the pieces that no observer needs one by one. */
  readonly totals: Float64Array;
  /** This lists the products of outputs that it totals too, and then has room for their sums. */
  readonly products: Float64Array;
  /** This memory is the caller's to use. */
  readonly spare: Float64Array;
  private readonly stateChange: Float64Array;
  private readonly outputs: Float64Array;
  /** `outputs` holds the values of this readout, as long as the kernel's version is this one. */
  private evaluated?: Readout;
  private evaluatedVersion = 0;
  /** These are the topologies that the kernel can select by itself. */
  private readonly selected = new Map<Pointer, Topology>();

  constructor(
    private readonly system: System,
    stop: number,
    spareDoubles: number,
  ) {
    const { width, moving, guardCount, segmentGuards, dependents, nonlinearities, graph } = system;
    const kernel = (this.kernel = new Kernel(
      cacheBytesFor(system) +
        Topologies.bytesFor(system) +
        logicBytesFor(graph) +
        Guards.bytesFor(system) +
        8 * (spareDoubles + DiodeLoops.doublesFor(system) + watchDoubles(system)) +
        (3 << 20),
    ));
    const { wasm } = kernel;
    this.tick = tickFor(stop);
    const topLevel = Math.floor(Math.log2(stop / FEWEST_STEPS / this.tick));
    this.longestStep = this.tick * 2 ** topLevel;
    const point = kernel.allocate(width + roundUp8(guardCount + 1));
    this.state = point.subarray(0, width);
    this.stored = kernel.allocate(roundUp8(dependents.length)).subarray(0, dependents.length);
    this.clock = kernel.allocate(CLOCK_SIZE);
    this.status = kernel.allocateIntegers(STATUS_SIZE);
    this.settings = new Settings(kernel.allocateIntegers(nonlinearities.length), this.status);
    this.publishedLevels = kernel.allocateBytes(graph.conditions.length);
    this.report = new StopReport(kernel, guardCount);
    this.bounds = new GuardBounds(kernel, guardCount);
    this.settledState = kernel.allocate(width);
    this.stateChange = kernel.allocate(width);
    this.pieces = kernel.allocate(PIECE_DOUBLES);
    this.peaks = kernel.allocate(MOST_OUTPUTS);
    this.totals = kernel.allocate(SUMMARY_SIZE * (MOST_OUTPUTS + MOST_PRODUCTS));
    this.products = kernel.allocate((PRODUCT_SIZE + PIECE_POINTS) * MOST_PRODUCTS);
    this.inspected = kernel.allocate(MOST_OUTPUTS);
    this.outputs = kernel.allocate(MOST_OUTPUTS);
    const capacitors = system.independents.filter(({ element }) => element.kind === 'capacitor');
    const slackFactors = kernel.allocate(2 * guardCount);
    wasm.configure(moving, width, dependents.length, capacitors.length, this.tick, topLevel);
    const stage = kernel.copyOfIntegers(powerStageOf(system).map(({ index }) => index));
    const { values } = this.settings;
    wasm.attachSettings(values.byteOffset, values.length, stage.byteOffset, stage.length);
    this.commutations = new Commutations(kernel, this.status);
    wasm.attachBounds(
      this.bounds.pointer,
      slackFactors.byteOffset,
      guardCount,
      nonlinearities.length,
    );
    wasm.attach(
      point.byteOffset,
      this.stored.byteOffset,
      this.clock.byteOffset,
      this.status.byteOffset,
      this.report.pointer,
      guardCount,
      segmentGuards,
    );
    wasm.attachTrace(
      this.pieces.byteOffset,
      PIECE_DOUBLES,
      this.peaks.byteOffset,
      this.totals.byteOffset,
    );
    this.guards = new Guards(system, kernel, this.settings.values, slackFactors);
    this.energyAudit = energyAuditIn(kernel, system);
    this.loops = new DiodeLoops(system, kernel, stop);
    this.spare = kernel.allocate(spareDoubles);
  }

  /** The cache of topologies takes what is left of the kernel's memory, so call this last. */
  openCache(): void {
    const { kernel } = this;
    this.topologies = new Topologies(this.system, kernel, cacheBytesFor(this.system));
    kernel.wasm.setCacheEnd(kernel.wasm.allocated() + cacheBytesFor(this.system));
  }

  get time(): number {
    return this.clock[CLOCK_TIME];
  }

  /** This is the topology of the last integration. */
  get topology(): Topology | undefined {
    return this.selected.get(this.status[STATUS_TOPOLOGY]);
  }

  /** Selects the topology for these settings. If its equation is another, the steps start small again. */
  select(settings: SettingsKey): void {
    this.makeRoom();
    const topology = this.topologies.find(settings);
    this.selected.set(topology.pointer, topology);
    this.kernel.wasm.selectTopology(topology.pointer);
  }

  write(slot: number, value: number): void {
    this.kernel.wasm.writeState(slot, value);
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
    const version = this.status[STATUS_VERSION];
    if (this.evaluated === readout && this.evaluatedVersion === version) return this.outputs;
    this.evaluateAt(this.state, readout);
    this.evaluated = readout;
    this.evaluatedVersion = version;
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

  private makeRoom(): void {
    if (!this.topologies.makeRoom()) return;
    this.selected.clear();
    this.kernel.wasm.forgetTopologies();
  }
}
