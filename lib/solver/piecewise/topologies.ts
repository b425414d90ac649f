import type { Kernel, Pointer } from '../kernel';
import { STEP_LEVELS } from '../kernel/assembly/layout';
import { copyIntegers } from '../memory/slab';
import type { Readout } from '../observe/readout';
import { SolverError } from '../run';
import { Assembler } from './assembler';
import type { Expression } from './expression';
import type { SettingsKey } from './settings';
import type { System } from './system';

/**
 * This is the differential equation of a topology. Topologies that differ only in their guards or
 * outputs share one.
 */
export interface Dynamics {
  readonly pointer: Pointer;
  /** This hash is the same for the same equation, whenever it is built. */
  readonly key: number;
  /** This holds 1 for each entry of the state vector that the circuit's own states respond to. */
  readonly drivers: Uint8Array;
}

export interface Topology {
  readonly pointer: Pointer;
  readonly dynamics: Dynamics;
  readonly settings: SettingsKey;
  /** These packed rows give the guards, and the volts and amps of the dependent stores. */
  readonly guardRows: Pointer;
  readonly constraints: Pointer;
  /** This holds the number of the guard in each row. */
  readonly guards: Int32Array;
  readonly next: Topology | undefined;
  /** This holds the packed rows of each readout that has been asked for. */
  readonly outputs: WeakMap<Readout, Pointer>;
}

export const MOST_OUTPUTS = 8192;
/** One topology has at most two tables of transition matrices, and two more matrices besides. */
const MOST_MATRICES = 2 * STEP_LEVELS + 2;

/**
 * Builds each topology when it is first met, and caches it. What the cache holds has no bearing on
 * any result.
 */
export class Topologies {
  /**
   * The rows of these readouts are made along with each new topology, while its solution is at
   * hand.
   */
  readouts: Readout[] = [];
  private readonly assembler: Assembler;
  private readonly rows: number;
  private readonly spareRow: number;
  private readonly mark: Pointer;
  private readonly full: Pointer;
  private readonly byHash = new Map<number, Topology>();
  private readonly byEquation = new Map<number, Dynamics>();
  /**
   * The energy audit reads these: each source's volts and amps, and each blocking element's volts.
   */
  private readonly supplies: Expression[];
  private readonly blockers: Expression[];
  private solved?: Int32Array;

  /** Returns how many bytes of the kernel's memory a system needs besides the cache. */
  static bytesFor({ width, moving, guardCount, network }: System): number {
    const rows =
      3 * (MOST_OUTPUTS + 2 * guardCount) + (MOST_MATRICES + 12) * (moving + 8) + 8 * width;
    const size = network.unknowns.length + width;
    return 9 * (rows * width + 8 * size * size);
  }

  /** The cache takes what is left of the kernel's memory, so construct it last. */
  constructor(
    private readonly system: System,
    private readonly kernel: Kernel,
    cacheBytes: number,
  ) {
    const { network, audited } = system;
    this.supplies = audited.sources.flatMap((each) => [
      network.across(each),
      network.current(each.id),
    ]);
    this.blockers = audited.blockers.map((each) => network.across(each));
    this.assembler = new Assembler(system, kernel);
    this.rows =
      kernel.allocate((MOST_OUTPUTS + 2 * system.guardCount) * system.width).byteOffset / 8;
    this.spareRow = this.rows + system.guardCount * system.width;
    this.mark = kernel.wasm.allocated();
    this.full = this.mark + cacheBytes;
  }

  /**
   * Empties the cache if it is full. Returns true if it did, which voids every topology that was
   * handed out.
   */
  makeRoom(): boolean {
    if (this.kernel.wasm.allocated() < this.full) return false;
    this.kernel.wasm.release(this.mark);
    this.byHash.clear();
    this.byEquation.clear();
    return true;
  }

  find(settings: SettingsKey): Topology {
    const first = this.byHash.get(settings.hash);
    for (let known = first; known; known = known.next) {
      if (known.settings.check === settings.check) return known;
    }
    const { values, hash, check } = settings;
    const topology = this.build({ values: copyIntegers(values), hash, check }, first);
    this.byHash.set(settings.hash, topology);
    for (const readout of this.readouts) this.outputRowsOf(topology, readout);
    return topology;
  }

  outputRowsOf(topology: Topology, readout: Readout): Pointer {
    const known = topology.outputs.get(readout);
    if (known !== undefined) return known;
    if (readout.outputs.length > MOST_OUTPUTS) {
      throw new SolverError('unsupported', `More than ${MOST_OUTPUTS} signals are probed at once.`);
    }
    this.solve(topology.settings.values);
    const packed = this.pack(readout.outputs.map((output) => this.system.expressionOf(output)));
    topology.outputs.set(readout, packed);
    return packed;
  }

  /** Packs the rows of expressions, in the topology that was last solved. */
  private pack(expressions: readonly Expression[]): Pointer {
    const { assembler, system, rows } = this;
    for (let k = 0; k < expressions.length; k++) {
      assembler.terms.of(expressions[k]);
      assembler.project(rows + k * system.width);
    }
    return this.kernel.wasm.pack(rows * 8, expressions.length);
  }

  private solve(settings: Int32Array): void {
    if (this.solved === settings) return;
    this.solved = undefined;
    this.assembler.solve(settings);
    this.solved = settings;
  }

  private build(settings: SettingsKey, next: Topology | undefined): Topology {
    const { assembler, kernel } = this;
    const { wasm } = kernel;
    const { width, dependents } = this.system;
    this.solve(settings.values);
    const { ids, movingRows } = this.writeGuardRows(settings.values);
    const guardRows = wasm.pack(this.rows * 8, ids.length);
    const guards = kernel.allocateIntegers(ids.length);
    guards.set(ids);
    const jumps = kernel.allocate(dependents.length * width);
    jumps.set(kernel.doubles.subarray(assembler.jumps, assembler.jumps + jumps.length));
    const dynamics = this.dynamics();
    const constraints = wasm.pack(assembler.constraints * 8, dependents.length);
    const pointer = wasm.newTopology(
      dynamics.pointer,
      guardRows,
      ids.length,
      movingRows,
      guards.byteOffset,
      constraints,
      jumps.byteOffset,
      this.pack(this.supplies),
      this.pack(this.blockers),
    );
    return {
      pointer,
      dynamics,
      settings,
      guardRows,
      constraints,
      guards,
      next,
      outputs: new WeakMap(),
    };
  }

  /**
   * Writes the rows of the guards to `rows`. A nonlinearity that nothing depends on in this
   * topology gets none.
   */
  private writeGuardRows(settings: Int32Array): { ids: number[]; movingRows: number } {
    const { assembler, system, rows, spareRow } = this;
    const { terms } = assembler;
    const { width, moving } = system;
    const memory = this.kernel.doubles;
    const ids: number[] = [];
    const constantIds: number[] = [];
    const addGuard = (id: number): void => {
      const row = rows + ids.length * width;
      assembler.project(row);
      let column = 0;
      while (column < moving && memory[row + column] === 0) column++;
      if (column < moving) ids.push(id);
      else memory.copyWithin(spareRow + (constantIds.push(id) - 1) * width, row, row + width);
    };
    system.comparatorGroups.forEach(({ expression }, k) => {
      terms.of(expression);
      addGuard(system.segmentGuards + k);
    });
    terms.live.push(...assembler.saturations());
    // The list grows during the loop, since a guard may depend on further nonlinearities.
    for (const nonlinearity of terms.live) {
      const { kind, operands, firstGuard, index } = nonlinearity;
      for (let k = 0; k < operands.length; k++) {
        if (kind === 'curve')
          terms.operandOf(nonlinearity, system.network.diodeCurrents.get(nonlinearity));
        else if (k === settings[index]) continue;
        else terms.of(operands[k]).plus(operands[settings[index]], -1);
        addGuard(firstGuard + k);
      }
    }
    memory.copyWithin(rows + ids.length * width, spareRow, spareRow + constantIds.length * width);
    return { ids: ids.concat(constantIds), movingRows: ids.length };
  }

  private dynamics(): Dynamics {
    const { wasm, doubles } = this.kernel;
    const { rates } = this.assembler;
    const { width, moving, order, inputs } = this.system;
    const key = wasm.hash(rates * 8, moving * width);
    const known = this.byEquation.get(key);
    if (known) return known;
    const drivers = new Uint8Array(width).fill(1, 0, order);
    for (let column = order; column < width; column++) {
      for (let i = 0; i < order; i++) if (doubles[rates + i * width + column]) drivers[column] = 1;
    }
    for (const [of, by] of inputs.rates) {
      drivers[this.system.slotOf(by)] |= drivers[this.system.slotOf(of)];
    }
    const dynamics = { pointer: wasm.newDynamics(rates * 8), key, drivers };
    this.byEquation.set(key, dynamics);
    return dynamics;
  }
}
