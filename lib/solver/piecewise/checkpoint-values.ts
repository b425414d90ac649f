import type { Checkpoint } from '../engine';
import { zeros } from '../memory/slab';
import type { JunctionFitter } from './junction-fitter';
import type { Sources } from './sources';
import type { System } from './system';
import type { Workspace } from './workspace';

/** Moves charge, flux and remembered values between the state vector and a checkpoint's ids. */
export class CheckpointValues {
  readonly ids: readonly string[];
  private readonly refreshIds: readonly string[];
  private readonly slots: readonly number[];

  constructor(
    private readonly system: System,
    private readonly workspace: Workspace,
    private readonly fitter: JunctionFitter,
    private readonly sources: Sources,
  ) {
    const { independents, dependents, memories, graph } = system;
    const stores = [...independents, ...dependents];
    const followers = new Set(
      stores.flatMap(({ shares }) => shares.slice(1).map(([{ id }]) => id)),
    );
    this.refreshIds = sources.holds.map(({ node }) => `${graph.idOf(node)}/time`);
    this.slots = [...memories.values()].map((variable) => system.slotOf(variable));
    this.ids = [
      ...stores.map(({ element }) => element.id),
      ...[...memories.keys()].map((node) => graph.idOf(node)),
      // A perfectly coupled winding is saved with no current: its core's first windings hold the flux.
      ...followers,
      ...this.refreshIds,
      ...fitter.ids,
    ];
  }

  save(): Float64Array {
    const { state, stored } = this.workspace;
    const { refreshIds, slots } = this;
    const { times } = this.sources;
    const values = zeros(this.ids.length);
    let at = 0;
    for (; at < this.system.independents.length; at++) values[at] = state[at];
    for (let k = 0; k < stored.length; k++) values[at++] = stored[k];
    for (let k = 0; k < slots.length; k++) values[at++] = state[slots[k]];
    at = values.length - this.fitter.ids.length - refreshIds.length;
    for (let k = times.length - refreshIds.length; k < times.length; k++) values[at++] = times[k];
    values.set(this.fitter.records, at);
    return values;
  }

  /** Returns the joules in the capacitors and inductors, as if no core were saturated. */
  energy(): number {
    const { independents, dependents } = this.system;
    const { state, stored } = this.workspace;
    const levels = new Map([
      ...independents.map((store, k) => [store, state[k]] as const),
      ...dependents.map((store, k) => [store, stored[k]] as const),
    ]);
    let joules = 0;
    for (const [{ masses }, level] of levels) {
      for (const [other, mass] of masses) joules += (mass * level * (levels.get(other) ?? 0)) / 2;
    }
    return joules;
  }

  /** What the checkpoint does not hold starts from its initial value. */
  load(checkpoint?: Checkpoint): void {
    const { system } = this;
    const { state, stored } = this.workspace;
    const saved = new Map(checkpoint?.ids.map((id, k) => [id, checkpoint.values[k]]));
    const levels = [system.independents, system.dependents].map((stores) =>
      stores.map(({ shares }) =>
        shares.reduce((total, [element, share]) => {
          const initial = 'initial' in element ? element.initial : 0;
          return total + share * (saved.get(element.id) ?? initial ?? 0);
        }, 0),
      ),
    );
    this.fitter.load(saved, checkpoint?.time ?? 0);
    const corners = system.inputs.sources.map(() => -Infinity);
    const refreshes = this.refreshIds.map((id) => saved.get(id) ?? -Infinity);
    this.sources.reset([...corners, ...refreshes]);
    state.fill(0);
    state.set(levels[0]);
    stored.set(levels[1]);
    state[system.slotOf(system.one)] = 1;
    for (const [node, variable] of system.memories) {
      const initial = 'initial' in node ? node.initial : 0;
      state[system.slotOf(variable)] = saved.get(system.graph.idOf(node)) ?? initial;
    }
  }
}
