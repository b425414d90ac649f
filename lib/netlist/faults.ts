import { during, type Condition } from '../solver/language';
import { failure, success, type Result } from '../units/result';
import { listOf } from './core/diagnostic';
import type { Names, PinOf } from './core/names';
import { definitionFor, pathOf, type Component, type NetlistNet } from './core/netlist';
import type { Fault } from './texts';

/** What a fault does to the circuit. Faults with one `name` are one site, active at several times. */
export type Damage = { readonly name: string; readonly active: Condition } & (
  | {
      readonly does: 'open-part' | 'short-part';
      readonly ref: string;
      readonly pins: readonly string[];
    }
  | { readonly does: 'open-pin'; readonly ref: string; readonly pins: readonly string[] }
  /** With no `to`, to the ground of the net's own side of the isolation. */
  | { readonly does: 'join'; readonly net: string; readonly to?: string }
  | {
      readonly does: 'inside';
      readonly ref: string;
      readonly kind: string;
      readonly amount?: number;
    }
);

export interface FaultChoice {
  /** With no time yet. */
  readonly fault: Fault;
  readonly label: string;
  /** If it takes a count as its argument, the largest. */
  readonly amount?: number;
}

const ownFaults = (component: Component) =>
  definitionFor(component).faults?.(component.values) ?? [];

/** The faults that a whole component can take. */
export function faultsOfPart(component: Component): FaultChoice[] {
  if (!component.fitted) return [];
  const target = component.ref;
  return [
    { fault: { target, kind: 'open' }, label: 'Open' },
    ...(pathOf(component) ? [{ fault: { target, kind: 'short' }, label: 'Short' }] : []),
    ...ownFaults(component).map(({ kind, label, amount }) => ({
      fault: { target, kind },
      label,
      amount,
    })),
  ];
}

/** The faults that a pin can take. It can be bridged to the pins whose pads are next to its own by number. */
export function faultsOfPin(component: Component, pin: string): FaultChoice[] {
  const target = `${component.ref}.${pin}`;
  const own = component.pins.find(({ name }) => name === pin)?.pads ?? [];
  const neighbours = component.pins.filter(
    ({ name, pads }) =>
      component.pins.length > 2 &&
      pads.some((pad) => own.some((next) => Math.abs(Number(pad) - Number(next)) === 1)) &&
      component.nets[name] !== component.nets[pin],
  );
  return [
    { fault: { target, kind: 'open' }, label: 'Open' },
    { fault: { target, kind: 'ground' }, label: 'Short to ground' },
    ...neighbours.map(({ name }) => ({
      fault: { target, kind: 'bridge', argument: name },
      label: `Bridge to ${name}`,
    })),
  ];
}

export const faultsOfNet = (net: string): FaultChoice[] => [
  { fault: { target: net, kind: 'ground' }, label: 'Short to ground' },
];

type Site = Damage extends infer D ? (D extends Damage ? Omit<D, 'active'> : never) : never;

function partSite(component: Component, { kind, argument }: Fault): Result<Site> {
  const { ref } = component;
  if (!component.fitted) return failure(`${ref} is not fitted.`);
  const path = pathOf(component);
  const own = ownFaults(component).find(
    (fault) => fault.kind === kind && (fault.amount === undefined) === (argument === undefined),
  );
  if (own) {
    const amount = own.amount === undefined ? undefined : Number(argument);
    if (
      amount !== undefined &&
      !(Number.isInteger(amount) && amount >= 1 && amount <= Number(own.amount))
    ) {
      return failure(`${ref}:${kind}= takes a whole number from 1 to ${own.amount}.`);
    }
    const isWholePart = kind === 'short' && amount === own.amount;
    if (!isWholePart) return success({ name: `${ref}:${kind}`, does: 'inside', ref, kind, amount });
  }
  const name = `${ref}:${kind}`;
  if (kind === 'short' && path && (own || argument === undefined))
    return success({ name, does: 'short-part', ref, pins: path });
  if (kind === 'open' && argument === undefined) {
    return success({
      name,
      does: 'open-part',
      ref,
      pins: path ? [path[0]] : component.pins.map((pin) => pin.name),
    });
  }
  const kinds = faultsOfPart(component).map(
    ({ fault, amount }) => fault.kind + (amount ? '=N' : ''),
  );
  return failure(
    `The faults of ${ref} are ${listOf(kinds)}. A pin, such as ${ref}.${component.pins.at(-1)?.name}, takes open, ground and bridge=PIN.`,
  );
}

const netOf = (place: NetlistNet | PinOf): string =>
  'component' in place ? place.component.nets[place.pin] : place.name;
const nameOf = (place: NetlistNet | PinOf): string =>
  'component' in place ? `${place.component.ref}.${place.pin}` : place.name;

function pinOrNetSite(
  place: NetlistNet | PinOf,
  { kind, argument }: Fault,
  names: Names,
): Result<Site> {
  const name = `${nameOf(place)}:${kind}`;
  const isPin = 'component' in place;
  if (kind === 'ground' && argument === undefined)
    return success({ name, does: 'join', net: netOf(place) });
  if (kind === 'open' && isPin && argument === undefined) {
    return success({ name, does: 'open-pin', ref: place.component.ref, pins: [place.pin] });
  }
  if (kind === 'bridge' && argument) {
    const other =
      (isPin ? names.pin(`${place.component.ref}.${argument}`) : undefined) ??
      names.netOrPin(argument);
    if (!other) return failure(names.noNet(argument));
    return success({
      name: `${name}=${nameOf(other)}`,
      does: 'join',
      net: netOf(place),
      to: netOf(other),
    });
  }
  return failure(
    isPin
      ? 'The faults of a pin are open, ground and bridge=PIN.'
      : 'The faults of a net are ground and bridge=NET. To cut it, open one of its pins.',
  );
}

/** What a fault does to the drawing's circuit, or why it does not fit the drawing. */
export function damageOf(fault: Fault, names: Names): Result<Damage> {
  const component = names.component(fault.target);
  const place = names.netOrPin(fault.target);
  const isForPinOrNet = fault.kind === 'ground' || fault.kind === 'bridge';
  const site =
    place && (isForPinOrNet || !component)
      ? pinOrNetSite(place, fault, names)
      : component
        ? partSite(component, fault)
        : failure(isForPinOrNet ? names.noNet(fault.target) : names.noPart(fault.target));
  return site.ok ? success({ ...site.value, active: during(fault.from ?? 0, fault.to) }) : site;
}
