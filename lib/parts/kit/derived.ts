import type { Derived, WiredPart, Wiring } from './definition';
import { mainPins, type Role, type RoleName } from './definition/roles';

/** A part in one of its roles, seen from the net at one of its pins. */
export interface Attached<Name extends RoleName> {
  readonly part: WiredPart;
  readonly pin: string;
  readonly role: Role<Name>;
}

/** The other parts on a net that have a role. */
export const attachedTo = <Name extends RoleName>(
  wiring: Wiring,
  net: string,
  name: Name,
): Attached<Name>[] =>
  wiring.on(net).flatMap(({ part, pin }) => {
    const role = part.roles[name];
    return role ? [{ part, pin, role }] : [];
  });

/** The two-pin parts of a role that have one end on `net`, each with the net at its other end. */
export const branchesFrom = <Name extends RoleName>(
  wiring: Wiring,
  net: string,
  name: Name,
): (Attached<Name> & { farNet: string })[] =>
  attachedTo(wiring, net, name).flatMap((attached) => {
    const farNet = mainPins(attached.part.roles)
      ?.map((pin) => attached.part.nets[pin])
      .find((other) => other !== net);
    return farNet === undefined ? [] : [{ ...attached, farNet }];
  });

export interface Resistance {
  /** Of all the resistors in parallel. */
  readonly ohms: number;
  readonly refs: readonly string[];
  /** Makes the inverse of a derived value from the total resistance that a wanted value needs. */
  inverse(ohmsFor: (wanted: number) => number): NonNullable<Derived['inverse']>;
}

/** The resistors directly between two nets, if there are any. */
export function resistanceBetween(wiring: Wiring, a: string, b: string): Resistance | undefined {
  const resistors = branchesFrom(wiring, a, 'resistor').filter(({ farNet }) => farNet === b);
  if (resistors.length === 0) return undefined;
  const [first, ...others] = resistors.map(({ role }) => 1 / role.ohms);
  const rest = others.reduce((total, siemens) => total + siemens, 0);
  const refs = resistors.map(({ part }) => part.ref);
  return {
    ohms: 1 / (first + rest),
    refs,
    inverse: (ohmsFor) => ({
      ref: refs[0],
      param: 'resistance',
      series: 'E96',
      solve: (wanted) => 1 / (1 / ohmsFor(wanted) - rest),
    }),
  };
}

/** The divider whose tap is on one net and whose foot is on another, with the rail that it senses. */
export function dividerAt(
  wiring: Wiring,
  tap: string,
  foot: string,
): { top: Resistance; bottom: Resistance; rail: string } | undefined {
  const branches = branchesFrom(wiring, tap, 'resistor');
  const rails = new Set(branches.map(({ farNet }) => farNet).filter((net) => net !== foot));
  if (rails.size !== 1) return undefined;
  const [rail] = rails;
  const top = resistanceBetween(wiring, tap, rail);
  const bottom = resistanceBetween(wiring, tap, foot);
  return top && bottom && { top, bottom, rail };
}

/** The rail voltages at which the divider from a pin to GND brings that pin to each of its levels. */
export function railLevels(
  wiring: Wiring,
  pin: string,
  levels: Record<string, number>,
  pullDownOhms = Infinity,
): Derived[] {
  const divider = dividerAt(wiring, wiring.self.nets[pin], wiring.self.nets.GND);
  if (!divider) return [];
  const { top, bottom } = divider;
  const foot = 1 / (1 / bottom.ohms + 1 / pullDownOhms);
  return Object.entries(levels).map(([label, volts]) => ({
    label,
    unit: 'V',
    value: volts * (1 + top.ohms / foot),
    alsoAt: [...top.refs, ...bottom.refs],
    inverse: top.inverse((wanted) => foot * (wanted / volts - 1)),
  }));
}
