import type { Kernel, Pointer } from '../kernel';
import { copyIntegers } from '../memory/slab';
import type { Readout } from '../observe/readout';
import { SolverError } from '../run';
import { Assembler } from './assembler';
import type { Expression } from './expression';
import type { SettingsKey } from './settings';
import type { System } from './system';

/** The differential equation of a topology, which others may share. */
export interface Dynamics {
  readonly pointer: Pointer;
  /** The same for the same equation, whenever it is built. */
  readonly key: number;
  /** 1 for each entry of the state vector that the circuit's own states respond to. */
  readonly drivers: Uint8Array;
}

export interface Topology {
  readonly pointer: Pointer;
  readonly dynamics: Dynamics;
  readonly settings: SettingsKey;
  /** Packed rows: the guards, and the levels of the dependent stores. */
  readonly guardRows: Pointer;
  readonly constraints: Pointer;
  /** The guard of each row. */
  readonly guards: Int32Array;
  readonly next: Topology | undefined;
  /** The packed rows of each readout that has been asked for. */
  readonly leaves: WeakMap<Readout, Pointer>;
}

export const MOST_LEAVES = 8192;
/** One topology has two ladders of 64 levels at most, and two matrices besides. */
const MOST_MATRICES = 130;

/** Builds each topology when it is first met. What it holds has no bearing on any result. */
export class Topologies {
  /** Readouts whose rows are worth making while a new topology's solution is at hand. */
  readouts: Readout[] = [];
  private readonly assembler: Assembler;
  private readonly rows: number;
  private readonly spareRow: number;
  private readonly mark: Pointer;
  private readonly full: Pointer;
  private readonly byHash = new Map<number, Topology>();
  private readonly byEquation = new Map<number, Dynamics>();
  /** What the ledger reads: each source's volts and amps, and each gap's volts. */
  private readonly supplies: Expression[];
  private readonly gaps: Expression[];
  private solved?: Int32Array;

  /** How much of the kernel's memory a system needs besides the cache. */
  static bytesFor({ width, moving, guardCount, network }: System): number {
    const rows =
      3 * (MOST_LEAVES + 2 * guardCount) + (MOST_MATRICES + 12) * (moving + 8) + 8 * width;
    const size = network.unknowns.length + width;
    return 9 * (rows * width + 8 * size * size);
  }

  /** The cache takes what is left of the kernel's memory: build it last. */
  constructor(
    private readonly system: System,
    private readonly kernel: Kernel,
    cacheBytes: number,
  ) {
    const { network, accounts } = system;
    this.supplies = accounts.sources.flatMap((each) => [
      network.across(each),
      network.current(each.id),
    ]);
    this.gaps = accounts.gaps.map((each) => network.across(each));
    this.assembler = new Assembler(system, kernel);
    this.rows =
      kernel.allocate((MOST_LEAVES + 2 * system.guardCount) * system.width).byteOffset / 8;
    this.spareRow = this.rows + system.guardCount * system.width;
    this.mark = kernel.run.allocated();
    this.full = this.mark + cacheBytes;
  }

  /** Empties a full cache. True if it did, which voids every topology handed out. */
  makeRoom(): boolean {
    if (this.kernel.run.allocated() < this.full) return false;
    this.kernel.run.release(this.mark);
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
    for (const readout of this.readouts) this.leavesOf(topology, readout);
    return topology;
  }

  leavesOf(topology: Topology, readout: Readout): Pointer {
    const known = topology.leaves.get(readout);
    if (known !== undefined) return known;
    if (readout.leaves.length > MOST_LEAVES) {
      throw new SolverError('unsupported', `More than ${MOST_LEAVES} signals are probed at once.`);
    }
    this.solve(topology.settings.values);
    const packed = this.pack(readout.leaves.map((leaf) => this.system.expressionOf(leaf)));
    topology.leaves.set(readout, packed);
    return packed;
  }

  /** The rows of expressions in the topology that was last solved. */
  private pack(expressions: readonly Expression[]): Pointer {
    const { assembler, system, rows } = this;
    for (let k = 0; k < expressions.length; k++) {
      assembler.terms.of(expressions[k]);
      assembler.project(rows + k * system.width);
    }
    return this.kernel.run.pack(rows * 8, expressions.length);
  }

  private solve(settings: Int32Array): void {
    if (this.solved === settings) return;
    this.solved = undefined;
    this.assembler.solve(settings);
    this.solved = settings;
  }

  private build(settings: SettingsKey, next: Topology | undefined): Topology {
    const { assembler, kernel } = this;
    const { run } = kernel;
    const { width, dependents } = this.system;
    this.solve(settings.values);
    const { ids, movingRows } = this.layGuards(settings.values);
    const guardRows = run.pack(this.rows * 8, ids.length);
    const idsAt = run.allocate(4 * ids.length);
    const guards = kernel.integers.subarray(idsAt / 4, idsAt / 4 + ids.length);
    guards.set(ids);
    const jumps = kernel.allocate(dependents.length * width);
    jumps.set(kernel.doubles.subarray(assembler.jumps, assembler.jumps + jumps.length));
    const dynamics = this.dynamics();
    const constraints = run.pack(assembler.constraints * 8, dependents.length);
    const pointer = run.newTopology(
      dynamics.pointer,
      guardRows,
      ids.length,
      movingRows,
      idsAt,
      constraints,
      jumps.byteOffset,
      this.pack(this.supplies),
      this.pack(this.gaps),
    );
    return {
      pointer,
      dynamics,
      settings,
      guardRows,
      constraints,
      guards,
      next,
      leaves: new WeakMap(),
    };
  }

  /** Leaves the guards in `rows`. Those of devices that nothing depends on here are left out. */
  private layGuards(settings: Int32Array): { ids: number[]; movingRows: number } {
    const { assembler, system, rows, spareRow } = this;
    const { terms } = assembler;
    const { width, moving } = system;
    const memory = this.kernel.doubles;
    const ids: number[] = [];
    const stillIds: number[] = [];
    const lay = (id: number): void => {
      const row = rows + ids.length * width;
      assembler.project(row);
      let column = 0;
      while (column < moving && memory[row + column] === 0) column++;
      if (column < moving) ids.push(id);
      else memory.copyWithin(spareRow + (stillIds.push(id) - 1) * width, row, row + width);
    };
    system.watches.forEach(({ expression }, k) => {
      terms.of(expression);
      lay(system.deviceGuards + k);
    });
    terms.live.push(...assembler.saturations());
    // The list grows as guards pass through further devices.
    for (const device of terms.live) {
      const { kind, operands, firstGuard, index } = device;
      for (let k = 0; k < operands.length; k++) {
        if (kind === 'curve') terms.operandOf(device, system.network.outputs.get(device));
        else if (k === settings[index]) continue;
        else terms.of(operands[k]).plus(operands[settings[index]], -1);
        lay(firstGuard + k);
      }
    }
    memory.copyWithin(rows + ids.length * width, spareRow, spareRow + stillIds.length * width);
    return { ids: ids.concat(stillIds), movingRows: ids.length };
  }

  private dynamics(): Dynamics {
    const { run, doubles } = this.kernel;
    const { rates } = this.assembler;
    const { width, moving, order, inputs } = this.system;
    const key = run.hash(rates * 8, moving * width);
    const known = this.byEquation.get(key);
    if (known) return known;
    const drivers = new Uint8Array(width).fill(1, 0, order);
    for (let column = order; column < width; column++) {
      for (let i = 0; i < order; i++) if (doubles[rates + i * width + column]) drivers[column] = 1;
    }
    for (const [of, by] of inputs.rates) {
      drivers[this.system.slotOf(by)] |= drivers[this.system.slotOf(of)];
    }
    const dynamics = { pointer: run.newDynamics(rates * 8), key, drivers };
    this.byEquation.set(key, dynamics);
    return dynamics;
  }
}
