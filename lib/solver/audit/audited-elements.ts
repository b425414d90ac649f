import { isIndependent } from '../graph';
import { Islands } from '../graph/islands';
import type { Circuit, Element } from '../language';

/** A resistor from this size up is as good as open to a power inductor. */
const OPEN_OHMS = 1e5;

export type StoreElement = Element & { kind: 'capacitor' | 'inductor' };

/** A run's energy audit has entries for these elements. */
export interface AuditedElements {
  /** These sources follow no voltage or current of the circuit, so its energy comes from them. */
  readonly sources: readonly Element[];
  /** These may block the only path of a driven current: switches, diodes and large resistors. */
  readonly blockers: readonly Element[];
  readonly stores: readonly StoreElement[];
}

export const isStore = (element: Element): element is StoreElement =>
  element.kind === 'capacitor' || element.kind === 'inductor';

/** Returns a store's farads or henries, which is its entry in the mass matrix. */
export const massOf = (store: StoreElement): number =>
  store.kind === 'capacitor' ? store.farads : store.henries;

const mayOpen = (element: Element): boolean =>
  element.kind === 'current' || (element.kind === 'resistor' && element.ohms >= OPEN_OHMS);

export function auditedElementsOf({ elements }: Circuit): AuditedElements {
  const rigid = new Islands(elements.filter((each) => !mayOpen(each) && each.kind !== 'inductor'));
  const sources = elements.filter(isIndependent);
  const drivers = [...sources, ...elements.filter(({ kind }) => kind === 'inductor')];
  const blockers = rigid.crossingsAt(drivers, elements).filter(mayOpen);
  return { sources, blockers, stores: elements.filter(isStore) };
}
