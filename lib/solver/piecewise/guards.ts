import { pointsUpTo } from '../functions';
import type { Logic } from '../logic/logic';
import { isSteep, segmentOf, tableOf, type Device } from './expression';
import { Settings } from './settings';
import type { System, Watch } from './system';

/** How far a bound may be passed, as a share of its size. */
const SLACK = 1e-9;
/** A guard that reads a diode's current is this much finer: nanoamps still move a floating node. */
const BY_CURRENT = 1e-3;
/** Bounds nearer to zero than this have the slack of this size. */
const LEAST_SIZE = 1e-2;
/** Where rounding leaves no consistent topology, slack grows tenfold at a time, up to this factor. */
const MOST_WIDENING = 1e6;

const sizeOf = (bound: number): number => (Number.isFinite(bound) ? Math.abs(bound) : 0);

/** A comparator trips a little above its level, so that a signal which rests there is not above it. */
const lifted = (level: number): number => level + 3 * SLACK * Math.max(Math.abs(level), LEAST_SIZE);

/** Keeps the bounds of the guards in step with the devices' segments and the comparators' levels. */
export class Guards {
  readonly settings: Settings;
  /** For each guard the factor by which its slack has grown, then for each when it was last waived. */
  readonly widening: Float64Array;
  private readonly byCurrent: Uint8Array;
  private readonly owners: Device[] = [];

  /** `bounds` is the kernel's table: low, high and slack for each guard. */
  constructor(
    private readonly system: System,
    private readonly logic: Logic,
    readonly bounds: Float64Array,
  ) {
    this.settings = new Settings(system.devices.length);
    this.byCurrent = Uint8Array.from(
      system.devices,
      (device) => +system.network.outputs.has(device),
    );
    this.widening = new Float64Array(2 * system.guardCount);
    for (const device of system.devices) {
      if (device.kind !== 'choice') device.operands.forEach(() => this.owners.push(device));
    }
  }

  /** Every device at a first guess, or at the given settings. The logic must be set already. */
  reset(settings?: Int32Array, widening?: Float64Array): void {
    if (widening) this.widening.set(widening);
    else this.widening.fill(1).fill(-Infinity, this.system.guardCount);
    for (const device of this.system.devices) {
      const { kind, index, condition, tables } = device;
      if (settings) this.put(device, settings[index]);
      else if (kind === 'choice') this.put(device, this.logic.levels[condition]);
      else this.put(device, kind === 'curve' ? pointsUpTo(tables[0].points, 0) : 0);
    }
    this.system.watches.forEach((watch, k) => this.boundWatch(this.system.deviceGuards + k, watch));
  }

  deviceOf(guard: number): Device | undefined {
    return guard < this.owners.length ? this.owners[guard] : undefined;
  }

  partsOf(guard: number): string[] {
    const device = this.deviceOf(guard);
    return device ? [device.part] : this.watchOf(guard).comparators.map(({ part }) => part);
  }

  put(device: Device, setting: number): void {
    const { kind, firstGuard, operands } = device;
    this.settings.set(device.index, setting);
    if (kind === 'curve') {
      const { points } = tableOf(device, setting);
      const segment = segmentOf(setting);
      const low = segment > 0 ? points[segment - 1][0] : -Infinity;
      this.bound(firstGuard, low, segment < points.length ? points[segment][0] : Infinity);
      if (this.byCurrent[device.index] && isSteep(tableOf(device, setting), segment)) {
        this.bounds[3 * firstGuard + 2] *= BY_CURRENT;
      }
    } else if (kind !== 'choice') {
      for (let k = 0; k < operands.length; k++) {
        this.bound(firstGuard + k, kind === 'min' ? 0 : -Infinity, kind === 'min' ? Infinity : 0);
      }
    }
  }

  /** Goes one step past a bound: the upper if `side` is 1. Returns the guard that now rests on one. */
  cross(guard: number, side: number): number {
    const device = this.deviceOf(guard);
    if (!device) {
      this.compare(guard, this.bounds[3 * guard + (side > 0 ? 1 : 0)]);
      return guard;
    }
    const setting = this.settings.values[device.index];
    this.put(device, device.kind === 'curve' ? setting + side : guard - device.firstGuard);
    return device.kind === 'curve' ? guard : device.firstGuard + setting;
  }

  /** Goes straight to the segment or the levels that a guard's value asks for. */
  follow(guard: number, value: number): void {
    const device = this.deviceOf(guard);
    if (!device) return this.compare(guard, value);
    if (device.kind !== 'curve') return this.put(device, guard - device.firstGuard);
    const setting = this.settings.values[device.index];
    const segment = pointsUpTo(tableOf(device, setting).points, value);
    this.put(device, setting - segmentOf(setting) + segment);
  }

  /** A curve's two outer segments, or each operand of a min or a max. */
  farSettingsOf(device: Device): number[] {
    if (device.kind !== 'curve') return [...device.operands.keys()];
    const setting = this.settings.values[device.index];
    const first = setting - segmentOf(setting);
    return [first, first + tableOf(device, setting).points.length];
  }

  /** Lifts a device's bounds, until it is next `put`. One that needs this again and again gets more slack. */
  waive(device: Device, time: number, soon: number): void {
    const { widening, bounds } = this;
    const last = this.system.guardCount + device.firstGuard;
    const again = time < widening[last] + soon;
    widening[last] = time;
    for (
      let guard = device.firstGuard;
      guard < device.firstGuard + device.operands.length;
      guard++
    ) {
      if (again) widening[guard] = Math.min(10 * widening[guard], MOST_WIDENING);
      bounds[3 * guard] = -Infinity;
      bounds[3 * guard + 1] = Infinity;
    }
  }

  /** Takes back the extra slack of a device that has had no trouble since a time. */
  tighten({ firstGuard, operands }: Device, since: number): void {
    const { widening } = this;
    if (widening[firstGuard] === 1 || widening[this.system.guardCount + firstGuard] > since) return;
    widening.fill(1, firstGuard, firstGuard + operands.length);
  }

  private watchOf(guard: number): Watch {
    return this.system.watches[guard - this.system.deviceGuards];
  }

  private compare(guard: number, value: number): void {
    const { logic } = this;
    const watch = this.watchOf(guard);
    for (let k = 0; k < watch.comparators.length; k++) {
      const { condition, rise, fall } = watch.comparators[k];
      const high = logic.levels[condition] ? value > lifted(fall) : value >= lifted(rise);
      logic.set(condition, high ? 1 : 0);
    }
    this.boundWatch(guard, watch);
  }

  private boundWatch(guard: number, { comparators }: Watch): void {
    let low = -Infinity;
    let high = Infinity;
    for (let k = 0; k < comparators.length; k++) {
      const { condition, rise, fall } = comparators[k];
      if (this.logic.levels[condition]) low = Math.max(low, lifted(fall));
      else high = Math.min(high, lifted(rise));
    }
    this.bound(guard, low, high);
  }

  private bound(guard: number, low: number, high: number): void {
    const size =
      low > -Infinity && high < Infinity
        ? Math.min(Math.abs(low), Math.abs(high))
        : sizeOf(low) + sizeOf(high);
    this.bounds[3 * guard] = low;
    this.bounds[3 * guard + 1] = high;
    this.bounds[3 * guard + 2] = SLACK * Math.max(size, LEAST_SIZE) * this.widening[guard];
  }
}
