import { justAfter } from '../functions';
import type { SignalOf } from '../graph';
import { NULL_POINTER } from '../kernel';
import { CLOCK_CORNER } from '../kernel/assembly/layout';
import type { Signal } from '../language';
import type { KernelSampler, Sampler } from '../logic/tables';
import { Readout, type Formula } from '../observe/readout';
import { SolverError } from '../run';
import type { Variable } from './expression';
import { FormulaWriter } from './formulas';
import type { System } from './system';
import type { Workspace } from './workspace';

interface HeldValue {
  readonly node: SignalOf<'held'>;
  readonly slot: number;
  readonly formula: Formula;
}

/** Keeps the state vector's inputs and held values up to date, and reads signals for the logic. */
export class Sources {
  readonly readout: Readout;
  /**
   * This holds the next corner of each input, and then the time of the last refresh of each held
   * value.
   */
  readonly times: Float64Array;
  readonly holds: readonly HeldValue[];
  private readonly writer: FormulaWriter;
  private readonly formulas = new Map<Signal, { readout: Readout; formula: Formula }>();

  constructor(
    private readonly system: System,
    private readonly workspace: Workspace,
  ) {
    const { graph } = system;
    const readout = (this.readout = new Readout(graph, workspace.publishedLevels));
    const { kernel } = workspace;
    this.writer = new FormulaWriter(system, workspace, readout);
    this.holds = graph.signalsOf('held').map((node) => ({
      node,
      slot: system.slotOfMemory(node),
      formula: readout.formulaOf(node.of),
    }));
    this.times = kernel.allocate(system.inputs.sources.length + this.holds.length);
    const table = this.holds.flatMap(({ node, slot }) => [
      slot,
      node.interval,
      this.writer.write(node.of),
    ]);
    const refreshTimes = this.times.subarray(system.inputs.sources.length);
    kernel.wasm.attachHolds(
      kernel.copyOf(table).byteOffset,
      this.holds.length,
      refreshTimes.byteOffset,
    );
  }

  placeOf(sampler: Sampler): KernelSampler {
    const formula = sampler.op === 'sampled' ? this.writer.write(sampler.of) : NULL_POINTER;
    return { slot: this.system.slotOfMemory(sampler), formula };
  }

  reset(times: ArrayLike<number>): void {
    this.times.set(times);
    this.findNextCorner();
    this.workspace.kernel.wasm.findNextRefresh();
  }

  read(signal: Signal): number {
    let known = this.formulas.get(signal);
    if (!known) {
      const readout = new Readout(this.system.graph, this.workspace.publishedLevels);
      this.formulas.set(signal, (known = { readout, formula: readout.formulaOf(signal) }));
    }
    return known.formula(this.workspace.evaluate(known.readout), this.workspace.time);
  }

  passCorners(time: number): void {
    const { sources } = this.system.inputs;
    const now = justAfter(time);
    for (let k = 0; k < sources.length; k++) {
      if (this.times[k] <= now) this.times[k] = sources[k](time, this.writeInput);
    }
    this.findNextCorner();
  }

  /** Sets every input for a new time. The held values count as fresh. */
  skipTo(time: number): void {
    const count = this.times.length - this.holds.length;
    this.times.fill(-Infinity, 0, count).fill(time, count);
    this.passCorners(time);
    this.workspace.kernel.wasm.findNextRefresh();
  }

  heldValue(hold: number): number {
    const { workspace } = this;
    const { node, formula } = this.holds[hold];
    const value = formula(workspace.evaluate(this.readout), workspace.time);
    if (Number.isFinite(value)) return value;
    const part = this.system.graph.partOf(node);
    throw new SolverError('no-solution', `A quantity in ${part} has no finite value.`, [part]);
  }

  private readonly writeInput = (variable: Variable, value: number): void =>
    this.workspace.write(this.system.slotOf(variable), value);

  private findNextCorner(): void {
    const count = this.times.length - this.holds.length;
    let next = Infinity;
    for (let k = 0; k < count; k++) if (this.times[k] < next) next = this.times[k];
    this.workspace.clock[CLOCK_CORNER] = next;
  }
}
