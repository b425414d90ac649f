import { pointsUpTo, type Curve } from '../functions';
import type { Kernel } from '../kernel';
import { CHOICE, CURVE, MAXIMUM, MINIMUM } from '../kernel/assembly/layout';
import { isSteep, segmentOf, tableOf, type Nonlinearity } from './expression';
import { mostCoarseKnees } from './junction-grades';
import type { System } from './system';

/**
 * A guard that is worked out from a diode's current has this share of the usual slack, since
 * nanoamps still move a floating node.
 */
const BY_CURRENT = 1e-3;

const KINDS = { choice: CHOICE, curve: CURVE, min: MINIMUM, max: MAXIMUM };

/** This is the kernel's copy of the table that a curve is on: its knees, and its segments' slacks. */
interface KneeBuffer {
  readonly knees: Float64Array;
  readonly slacks: Float64Array;
  table?: Curve;
}

const mostKneesOf = ({ tables, junction }: Nonlinearity): number =>
  Math.max(tables[0]?.points.length ?? 0, junction ? mostCoarseKnees(junction) : 0);

/**
 * Describes the nonlinearities and the comparators to the kernel, which keeps the bounds of their
 * guards (`kernel/assembly/bounds.ts`).
 */
export class Guards {
  private readonly owners: Nonlinearity[] = [];
  private readonly buffers: (KneeBuffer | undefined)[];

  /** Returns more bytes than the kernel's tables of a system's guards take. */
  static bytesFor({ nonlinearities, graph }: System): number {
    const knees = nonlinearities.reduce((count, each) => count + mostKneesOf(each), 0);
    return 16 * knees + 512 * (nonlinearities.length + graph.conditions.length);
  }

  constructor(
    private readonly system: System,
    private readonly kernel: Kernel,
    /** This holds the setting of each nonlinearity. */
    readonly settings: Int32Array,
    /**
     * This holds for each guard the factor by which its slack has grown, and then for each the time
     * at which its bounds were last suspended.
     */
    readonly slackFactors: Float64Array,
  ) {
    const { wasm } = kernel;
    this.buffers = system.nonlinearities.map((nonlinearity) => {
      const { kind, index, firstGuard, operands, junction } = nonlinearity;
      wasm.defineNonlinearity(index, KINDS[kind], firstGuard, operands.length, junction ? 1 : 0);
      if (kind !== 'choice') operands.forEach(() => this.owners.push(nonlinearity));
      if (kind !== 'curve') return undefined;
      const most = mostKneesOf(nonlinearity);
      return { knees: kernel.allocate(most), slacks: kernel.allocate(most + 1) };
    });
    system.comparatorGroups.forEach(({ comparators }, k) => {
      const table = comparators.flatMap(({ condition, rise, fall }) => [condition, rise, fall]);
      wasm.defineGroup(
        system.segmentGuards + k,
        kernel.copyOf(table).byteOffset,
        comparators.length,
      );
    });
  }

  /** Puts every nonlinearity at a first guess. The logic's levels must be set already. */
  guess(): void {
    this.slackFactors.fill(1).fill(-Infinity, this.system.guardCount);
    for (const nonlinearity of this.system.nonlinearities) {
      const { kind, tables } = nonlinearity;
      this.setSegment(nonlinearity, kind === 'curve' ? pointsUpTo(tables[0].points, 0) : 0);
    }
    this.kernel.wasm.driveAll();
    this.boundComparators();
  }

  /** The logic's levels must be restored already. */
  restore(settings: Int32Array, slackFactors: Float64Array): void {
    this.slackFactors.set(slackFactors);
    for (const each of this.system.nonlinearities) this.setSegment(each, settings[each.index]);
    // A clock takes its level from the time, which may have been moved on since.
    this.kernel.wasm.driveAll();
    this.boundComparators();
  }

  nonlinearityOf(guard: number): Nonlinearity | undefined {
    return guard < this.owners.length ? this.owners[guard] : undefined;
  }

  partsOf(guard: number): string[] {
    const { comparatorGroups, segmentGuards } = this.system;
    const nonlinearity = this.nonlinearityOf(guard);
    return nonlinearity
      ? [nonlinearity.part]
      : comparatorGroups[guard - segmentGuards].comparators.map(({ part }) => part);
  }

  setSegment(nonlinearity: Nonlinearity, setting: number): void {
    const buffer = this.buffers[nonlinearity.index];
    const table = buffer && tableOf(nonlinearity, setting);
    if (table && buffer.table !== table) this.loadTable(nonlinearity, table, buffer);
    this.kernel.wasm.setSegment(nonlinearity.index, setting);
  }

  /** Returns the settings of a curve's two outer segments, or of each operand of a min or a max. */
  farSettingsOf(nonlinearity: Nonlinearity): number[] {
    if (nonlinearity.kind !== 'curve') return [...nonlinearity.operands.keys()];
    const setting = this.settings[nonlinearity.index];
    const first = setting - segmentOf(setting);
    return [first, first + tableOf(nonlinearity, setting).points.length];
  }

  private loadTable(curve: Nonlinearity, table: Curve, buffer: KneeBuffer): void {
    const { knees, slacks } = buffer;
    const { points } = table;
    const byCurrent = this.system.network.diodeCurrents.has(curve);
    buffer.table = table;
    knees.set(points.map(([x]) => x));
    for (let segment = 0; segment <= points.length; segment++)
      slacks[segment] = byCurrent && isSteep(table, segment) ? BY_CURRENT : 1;
    this.kernel.wasm.setKnees(curve.index, points.length, knees.byteOffset, slacks.byteOffset);
  }

  /** Tells the kernel which choices and which flag follow each condition, once it has the logic. */
  connectLogic(): void {
    const { system, kernel } = this;
    const choices = new Map<number, number[]>([...system.flags.keys()].map((each) => [each, []]));
    for (const { kind, condition, index } of system.nonlinearities)
      if (kind === 'choice') choices.set(condition, [...(choices.get(condition) ?? []), index]);
    for (const [condition, indices] of choices) {
      const flag = system.flags.get(condition);
      const drives = [flag ? system.slotOf(flag) : -1, indices.length, ...indices];
      kernel.wasm.setDrives(condition, kernel.copyOfIntegers(drives).byteOffset);
    }
  }

  private boundComparators(): void {
    const { segmentGuards, guardCount } = this.system;
    for (let guard = segmentGuards; guard < guardCount; guard++) this.kernel.wasm.boundGroup(guard);
  }
}
