import type { Checkpoint } from '../engine';
import type { JunctionFitter } from './junction-fitter';
import type { System } from './system';
import type { Workspace } from './workspace';

/** Moves charge, flux and remembered values between the state vector and a checkpoint's ids. */
export class Contents {
  readonly ids: readonly string[];

  constructor(
    private readonly system: System,
    private readonly space: Workspace,
    private readonly fitter: JunctionFitter,
  ) {
    const { independents, dependents, memories, graph } = system;
    const stores = [...independents, ...dependents];
    const followers = new Set(
      stores.flatMap(({ shares }) => shares.slice(1).map(([{ id }]) => id)),
    );
    this.ids = [
      ...stores.map(({ element }) => element.id),
      ...[...memories.keys()].map((node) => graph.idOf(node)),
      // A perfectly coupled winding is saved with no current: its core's first windings hold the flux.
      ...followers,
      ...fitter.ids,
    ];
  }

  save(): Float64Array {
    const { state, stored } = this.space;
    const { independents, memories } = this.system;
    const values = new Float64Array(this.ids.length);
    values.set(state.subarray(0, independents.length));
    values.set(stored, independents.length);
    let at = independents.length + stored.length;
    for (const variable of memories.values()) values[at++] = state[this.system.slotOf(variable)];
    values.set(this.fitter.records, values.length - this.fitter.ids.length);
    return values;
  }

  /** What the checkpoint does not hold starts from its initial value. */
  load(checkpoint?: Checkpoint): void {
    const { system } = this;
    const { state, stored } = this.space;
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
