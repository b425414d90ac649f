import {
  definitionFor,
  faultsOfPart,
  faultsOfPin,
  pathOf,
  type Component,
  type Fault,
  type FaultChoice,
  type Netlist,
} from '../../netlist';
import { byRef, nameKey } from '../../netlist/core/names';
import { refuseArgument } from '../refusal';
import { Barrier } from './barrier';

export interface SingleFault {
  /** The reference of the part that fails. */
  readonly part: string;
  /** With no time. */
  readonly fault: Fault;
  /** True if it joins the mains side to the side that people touch. */
  readonly crossesBarrier: boolean;
}

/** One shorted LED is under most thresholds, three are over them. */
const AMOUNTS = [1, 2, 3];

const spelt = ({ fault, amount }: FaultChoice): Fault[] =>
  amount === undefined
    ? [fault]
    : AMOUNTS.filter((some) => some < amount).map((some) => ({ ...fault, argument: `${some}` }));

function pinFaults(component: Component): Fault[] {
  const names = component.pins.map(({ name }) => name);
  const ofPin = (pin: string): Fault[] => faultsOfPin(component, pin).flatMap(spelt);
  // A string leaves the board, so its wires can touch the chassis.
  if (names.length <= 2)
    return component.roles.string
      ? names.flatMap(ofPin).filter(({ kind }) => kind === 'ground')
      : [];
  return names.flatMap((pin, index) =>
    ofPin(pin).filter(({ kind, argument = '' }) => {
      if (kind === 'bridge') return names.indexOf(argument) > index;
      // That is the part's own "open".
      return !(kind === 'open' && pin === pathOf(component)?.[0]);
    }),
  );
}

function faultsOf(component: Component, barrier: Barrier): SingleFault[] {
  const crosses = (fault: Fault): boolean => barrier.isCrossedBy(component, fault);
  const faults = [...faultsOfPart(component).flatMap(spelt), ...pinFaults(component)];
  // A part's insulation can fail though its two sides have no pads next to each other.
  const isBridged = faults.some((fault) => fault.kind !== 'ground' && crosses(fault));
  const breakdown = isBridged ? undefined : barrier.breakdownOf(component);
  return [...faults, ...(breakdown ? [breakdown] : [])].map((fault) => ({
    part: component.ref,
    fault,
    crossesBarrier: crosses(fault),
  }));
}

/** Every single fault of the parts on the board, or of those named. Throws Refused. */
export function singleFaults(netlist: Netlist, only?: readonly string[]): SingleFault[] {
  const { components } = netlist;
  const barrier = new Barrier(netlist);
  const known = byRef(components);
  const chosen = only?.map((ref) => {
    const component = known.get(nameKey(ref));
    if (!component) throw refuseArgument(ref, `There is no part "${ref}".`);
    if (!component.fitted) throw refuseArgument(ref, `${component.ref} is not fitted.`);
    return component;
  });
  return components
    .filter((component) =>
      chosen
        ? chosen.includes(component)
        : component.fitted && !definitionFor(component).simulationOnly,
    )
    .flatMap((component) => faultsOf(component, barrier));
}
