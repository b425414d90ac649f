import { definitionFor, pathOf, type Compiled, type Component, type Netlist } from '../netlist';
import type { Roles } from '../parts/kit/definition/roles';

/** A voltage or a current that the circuit is there to deliver. */
export interface Output {
  /** Its net, or a string's reference. */
  readonly name: string;
  readonly kind: 'rail' | 'string';
  /** As a probe spells it. */
  readonly signal: string;
  /** False for a rail that may move while all is well, such as an LED rail. */
  readonly regulated: boolean;
  /** The voltage that its load expects. */
  readonly rated?: number;
}

/** A mains voltage, a load current or a dimming duty. */
export interface Control {
  readonly component: Component;
  /** As `--set` takes it. */
  readonly target: string;
  readonly value: number;
}

/** Below this, a capacitor filters a signal rather than holds up a rail. */
const RESERVOIR_FARADS = 1e-6;

const fittedOf = ({ components }: Netlist): Component[] =>
  components.filter(({ fitted }) => fitted);

/** The parameter by which a part sets each kind of operating condition. */
const CONTROLS = {
  mains: ({ source }: Roles) => (source?.shape === 'mains' ? 'voltage' : undefined),
  load: ({ load }: Roles) => load?.param,
  dimming: ({ source }: Roles) => (source?.shape === 'pwm' ? 'duty' : undefined),
};

export function controlsOf(netlist: Netlist, kind: keyof typeof CONTROLS): Control[] {
  return fittedOf(netlist).flatMap((component) => {
    const name = CONTROLS[kind](component.roles);
    if (name === undefined) return [];
    const isMain = name === definitionFor(component).main;
    const target = isMain ? component.ref : `${component.ref}.${name}`;
    return { component, target, value: Number(component.values[name]) };
  });
}

export const stringsOf = (netlist: Netlist): Component[] =>
  fittedOf(netlist).filter(({ roles }) => roles.string);

const endsOf = (component: Component): string[] =>
  pathOf(component)?.map((pin) => component.nets[pin]) ?? [];

const isReservoir = ({ roles }: Component): boolean =>
  (roles.capacitor?.farads ?? 0) >= RESERVOIR_FARADS;

/**
 * The rails that feed loads, the other labelled rails, and the strings. In a circuit with neither
 * load nor string, every labelled net counts as regulated.
 */
export function outputsOf({ netlist, signal }: Compiled): Output[] {
  const grounds = [netlist.ground, netlist.primaryGround];
  const rail = ([net, from]: (string | undefined)[], regulated: boolean): Output => ({
    name: String(net),
    kind: 'rail',
    signal: from === netlist.ground ? `v(${net})` : `v(${net},${from})`,
    regulated,
  });
  const loads = controlsOf(netlist, 'load').map(({ component }) => ({
    ...rail(endsOf(component), true),
    rated: component.roles.load?.volts,
  }));
  const strings = stringsOf(netlist).map(({ ref }): Output => ({
    name: ref,
    kind: 'string',
    signal: `i(${ref})`,
    regulated: true,
  }));
  const isBare = loads.length + strings.length === 0;
  const reservoirs = fittedOf(netlist).filter(isReservoir).map(endsOf);
  const labelled = netlist.nets
    .filter(({ name, labels }) => labels.length > 0 && !grounds.includes(name))
    .flatMap(({ name }) => {
      const from = grounds.find((ground) =>
        reservoirs.some((ends) => ends.includes(name) && ends.includes(ground as string)),
      );
      return from !== undefined || isBare ? rail([name, from ?? netlist.ground], isBare) : [];
    });
  return [...loads, ...labelled, ...strings].filter(
    (output, index, all) =>
      all.findIndex(({ name }) => name === output.name) === index &&
      typeof signal(output.signal) !== 'string',
  );
}
