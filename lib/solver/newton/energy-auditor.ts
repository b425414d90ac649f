import { auditedElementsOf, massOf, type StoreElement } from '../audit/audited-elements';
import { EnergyAudit } from '../audit/energy-audit';
import type { Element } from '../language';
import { STAGE_WEIGHTS, STAGES } from './radau';
import { SparseRows } from './sparse-rows';
import type { StageSolver } from './stage-solver';

/** Returns the joules in an inductor that may be saturated. */
function saturatedEnergy(inductor: StoreElement & { kind: 'inductor' }, amps: number): number {
  const { henries, saturation = { amps: Infinity, henries } } = inductor;
  const below = Math.min(Math.abs(amps), saturation.amps) ** 2;
  return (henries * below + saturation.henries * (amps ** 2 - below)) / 2;
}

/**
 * Compares the energy that flows into each capacitor and inductor with what it then stores, step by
 * step.
 */
export class EnergyAuditor {
  readonly energyAudit: EnergyAudit;
  /** This holds each store's place among the solver's states. */
  private readonly places: Int32Array;
  /** These have two rows for each element: its volts and its amps. */
  private readonly stores: SparseRows;
  private readonly sources: SparseRows;
  private readonly blockers: SparseRows;
  private readonly energies: Float64Array;

  constructor(private readonly solver: StageSolver) {
    const { equations } = solver;
    const all = auditedElementsOf(equations.graph.circuit);
    const places = new Map(equations.states.map(({ id }, k) => [id, k]));
    const stores = all.stores.filter(({ id }) => places.has(id));
    const volts = ({ plus, minus }: Element) => equations.termsOf({ op: 'voltage', plus, minus });
    const both = (each: Element) => [
      volts(each),
      equations.termsOf({ op: 'current', element: each.id }),
    ];
    this.energyAudit = new EnergyAudit({ ...all, stores });
    this.places = Int32Array.from(stores, ({ id }) => places.get(id) ?? 0);
    this.stores = new SparseRows(stores.flatMap(both));
    this.sources = new SparseRows(all.sources.flatMap(both));
    this.blockers = new SparseRows(all.blockers.map(volts));
    this.energies = new Float64Array(stores.length);
  }

  /**
   * Takes the present solution as the one that the next step starts from. Returns the joules that
   * it stores.
   */
  resume(): number {
    const { energies } = this;
    for (let k = 0; k < energies.length; k++) energies[k] = this.energyOf(k);
    return energies.reduce((total, joules) => total + joules, 0);
  }

  /** Records the energy that flowed in the Radau step just solved. */
  recordStages(seconds: number): void {
    for (let s = 0; s < STAGES; s++)
      this.recordPower(this.solver.stages[s], STAGE_WEIGHTS[s] * seconds);
  }

  /** Records the energy that flows while one solution holds for so many seconds. */
  recordPower(slots: Float64Array, seconds: number): void {
    const { energyAudit, stores, sources } = this;
    const { missing, supplied } = energyAudit;
    for (let k = 0; k < missing.length; k++) {
      missing[k] += seconds * stores.sum(2 * k, slots) * stores.sum(2 * k + 1, slots);
    }
    for (let k = 0; k < supplied.length; k++) {
      energyAudit.addSupplied(
        k,
        -seconds * sources.sum(2 * k, slots) * sources.sum(2 * k + 1, slots),
      );
    }
  }

  recordBlockedVolts(slots: Float64Array, time: number): void {
    const { blockedVolts, blockedTimes } = this.energyAudit;
    for (let k = 0; k < blockedVolts.length; k++) {
      const volts = Math.abs(this.blockers.sum(k, slots));
      if (volts <= blockedVolts[k]) continue;
      blockedVolts[k] = volts;
      blockedTimes[k] = time;
    }
  }

  /** Subtracts what each store has gained. Call it after a step has been committed. */
  closeStep(time: number): void {
    const { energies } = this;
    const { missing } = this.energyAudit;
    for (let k = 0; k < energies.length; k++) {
      const joules = this.energyOf(k);
      missing[k] -= joules - energies[k];
      energies[k] = joules;
    }
    this.recordBlockedVolts(this.solver.start, time);
  }

  /**
   * Returns the joules that the backward Euler step just solved would destroy, which is ½ C ΔV² or
   * ½ L ΔI² for each store. A store counts only if it changes by more than this share of its value.
   */
  eulerLoss(leastShare = 0): number {
    const { states, stateTerms, end } = this.solver;
    let joules = 0;
    this.energyAudit.audited.stores.forEach((store, k) => {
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
    const store = this.energyAudit.audited.stores[k];
    const state = this.solver.states[this.places[k]];
    if (store.kind === 'capacitor') return (store.farads * state * state) / 2;
    const amps = this.amps(k, this.solver.start);
    return store.saturation ? saturatedEnergy(store, amps) : (store.henries * state * amps) / 2;
  }
}
