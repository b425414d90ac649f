import { accountsOf, massOf, type StoreElement } from '../audit/accounts';
import { Ledger } from '../audit/ledger';
import type { Element } from '../language';
import { STAGE_WEIGHTS, STAGES } from './radau';
import { SparseRows } from './sparse-rows';
import type { StageSolver } from './stage-solver';

/** The joules in an inductor that may be saturated. */
function saturatedEnergy(inductor: StoreElement & { kind: 'inductor' }, amps: number): number {
  const { henries, saturation = { amps: Infinity, henries } } = inductor;
  const below = Math.min(Math.abs(amps), saturation.amps) ** 2;
  return (henries * below + saturation.henries * (amps ** 2 - below)) / 2;
}

/** Holds what flows into each capacitor and inductor against what it then stores, step by step. */
export class Bookkeeper {
  readonly ledger: Ledger;
  /** For each store its place among the solver's states. */
  private readonly places: Int32Array;
  /** Two rows for each element: its volts and its amps. */
  private readonly stores: SparseRows;
  private readonly sources: SparseRows;
  private readonly gaps: SparseRows;
  private readonly energies: Float64Array;

  constructor(private readonly solver: StageSolver) {
    const { network } = solver;
    const all = accountsOf(network.graph.circuit);
    const places = new Map(network.states.map(({ id }, k) => [id, k]));
    const stores = all.stores.filter(({ id }) => places.has(id));
    const volts = ({ plus, minus }: Element) => network.termsOf({ op: 'voltage', plus, minus });
    const both = (each: Element) => [
      volts(each),
      network.termsOf({ op: 'current', element: each.id }),
    ];
    this.ledger = new Ledger({ ...all, stores });
    this.places = Int32Array.from(stores, ({ id }) => places.get(id) ?? 0);
    this.stores = new SparseRows(stores.flatMap(both));
    this.sources = new SparseRows(all.sources.flatMap(both));
    this.gaps = new SparseRows(all.gaps.map(volts));
    this.energies = new Float64Array(stores.length);
  }

  /** Takes the present solution as the one that the next step starts from. Returns its joules. */
  resume(): number {
    const { energies } = this;
    for (let k = 0; k < energies.length; k++) energies[k] = this.energyOf(k);
    return energies.reduce((total, joules) => total + joules, 0);
  }

  /** The Radau step just solved. */
  bookStages(seconds: number): void {
    for (let s = 0; s < STAGES; s++) this.book(this.solver.stages[s], STAGE_WEIGHTS[s] * seconds);
  }

  /** A solution that holds for so long. */
  book(slots: Float64Array, seconds: number): void {
    const { ledger, stores, sources } = this;
    const { missing, given } = ledger;
    for (let k = 0; k < missing.length; k++) {
      missing[k] += seconds * stores.sum(2 * k, slots) * stores.sum(2 * k + 1, slots);
    }
    for (let k = 0; k < given.length; k++) {
      ledger.give(k, -seconds * sources.sum(2 * k, slots) * sources.sum(2 * k + 1, slots));
    }
  }

  bookGaps(slots: Float64Array, time: number): void {
    const { gapVolts, gapTimes } = this.ledger;
    for (let k = 0; k < gapVolts.length; k++) {
      const volts = Math.abs(this.gaps.sum(k, slots));
      if (volts <= gapVolts[k]) continue;
      gapVolts[k] = volts;
      gapTimes[k] = time;
    }
  }

  /** After a step has been committed. */
  closeStep(time: number): void {
    const { energies } = this;
    const { missing } = this.ledger;
    for (let k = 0; k < energies.length; k++) {
      const joules = this.energyOf(k);
      missing[k] -= joules - energies[k];
      energies[k] = joules;
    }
    this.bookGaps(this.solver.start, time);
  }

  /**
   * The joules that the backward Euler step just solved would destroy: half of each mass times the
   * square of its change. A store counts only if the change is more than this share of its level.
   */
  eulerLoss(leastShare = 0): number {
    const { states, stateTerms, end } = this.solver;
    let joules = 0;
    this.ledger.accounts.stores.forEach((store, k) => {
      const before = states[this.places[k]];
      const change = stateTerms.sum(this.places[k], end) - before;
      const level = store.kind === 'capacitor' ? before : this.amps(k, this.solver.start);
      const moved = store.kind === 'capacitor' ? change : this.amps(k, end) - level;
      // Coupled windings trade current with little change of flux, and it is the product that counts.
      if (Math.abs(moved) > leastShare * Math.abs(level))
        joules += (massOf(store) * change * moved) / 2;
    });
    return joules;
  }

  private amps(store: number, slots: Float64Array): number {
    return this.stores.sum(2 * store + 1, slots);
  }

  /** A winding's state is its flux over its own inductance, so the shares of a core add up. */
  private energyOf(k: number): number {
    const store = this.ledger.accounts.stores[k];
    const state = this.solver.states[this.places[k]];
    if (store.kind === 'capacitor') return (store.farads * state * state) / 2;
    const amps = this.amps(k, this.solver.start);
    return store.saturation ? saturatedEnergy(store, amps) : (store.henries * state * amps) / 2;
  }
}
