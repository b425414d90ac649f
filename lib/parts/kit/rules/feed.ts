import type { WiredPart, Wiring } from '../definition';
import type { SwitchRole } from '../definition/roles';

/** A part on the way from a rail to its return, and the pin at which that way enters it. */
export interface Passage {
  readonly part: WiredPart;
  readonly pin: string;
}

/** The way by which a transformer charges a rail, traced against the current. */
export interface Feed {
  readonly transformer: WiredPart;
  readonly steps: readonly Passage[];
  /** From the rail's end. `dotFirst` is true where the dot faces the rail. */
  readonly windings: readonly { number: number; turns: number; dotFirst: boolean }[];
  readonly turns: number;
  readonly primaryTurns: number;
  /** The forward voltage of its diodes, added up. */
  readonly drop: number;
}

/** Windings, rectifiers, a selector and a filter: no real feed has more parts than this. */
const MOST_STEPS = 9;
/** A larger resistor senses or loads a rail, and does not feed it. */
const MOST_OHMS = 100;

/** The pairs of a part's pins between which the current into a rail may flow. */
function pinPairsOf({ roles }: WiredPart): (readonly [string, string])[] {
  const { windings, rectifier, inductor, resistor, switch: device } = roles;
  if (windings) return windings.slice(1).map(({ dotted, plain }) => [dotted, plain]);
  if (rectifier) return [[rectifier.anode, rectifier.cathode]];
  // A switch with no gate of its own is a chip's primary switch.
  if (device) return device.gate === undefined ? [] : [[device.drain, device.source]];
  if (inductor) return [inductor.ends];
  return resistor && resistor.ohms <= MOST_OHMS ? [resistor.ends] : [];
}

function exitOf({ part, pin }: Passage): string | undefined {
  const ends = pinPairsOf(part).find((pins) => pins.includes(pin));
  return ends && part.nets[ends[0] === pin ? ends[1] : ends[0]];
}

/** Breadth first, and once through each net, so that the shortest way is found in any drawing. */
function shortestWay(
  wiring: Wiring,
  rail: string,
  foot: string,
  allowed: (step: Passage) => boolean,
): Passage[] | undefined {
  const ways = new Map<string, Passage[]>([[rail, []]]);
  const own = Object.entries(wiring.self.nets).map(([pin, net]) => ({ pin, net }));
  for (const [net, way] of ways) {
    if (way.length === MOST_STEPS) break;
    const steps = [
      ...own.flatMap((end) => (end.net === net ? [{ part: wiring.self, pin: end.pin }] : [])),
      ...wiring.on(net),
    ];
    for (const step of steps.filter(allowed)) {
      const exit = exitOf(step);
      if (exit === undefined || ways.has(exit)) continue;
      const longer = [...way, step];
      if (exit !== foot) ways.set(exit, longer);
      else if (longer.some(({ part }) => part.roles.windings)) return longer;
    }
  }
  return undefined;
}

/** A diode that would block the current into the rail. */
export const blocks = ({ part, pin }: Passage): boolean => pin === part.roles.rectifier?.anode;

/** Traces how a rail is charged. The way passes a reversed diode only if there is no other. */
export function feedOf(wiring: Wiring, rail: string, foot: string): Feed | undefined {
  const steps =
    shortestWay(wiring, rail, foot, (step) => !blocks(step)) ??
    shortestWay(wiring, rail, foot, () => true);
  const transformer = steps?.find(({ part }) => part.roles.windings)?.part;
  const all = transformer?.roles.windings;
  if (!steps || !transformer || !all) return undefined;
  const windings = steps
    .filter(({ part }) => part === transformer)
    .flatMap(({ pin }) =>
      all
        .filter(({ dotted, plain }) => pin === dotted || pin === plain)
        .map(({ number, turns, dotted }) => ({ number, turns, dotFirst: pin === dotted })),
    );
  return {
    transformer,
    steps,
    windings,
    turns: windings.reduce((total, { turns }) => total + turns, 0),
    primaryTurns: all[0].turns,
    drop: steps.reduce((total, { part }) => total + (part.roles.rectifier?.drop ?? 0), 0),
  };
}

/** Why a rule could not look, where `feedOf` finds nothing. */
export const untraced = (rail: string): string =>
  `no way could be traced from ${rail} to a winding`;

/** The switch at one end of a transformer's primary. */
export interface Primary {
  readonly device: WiredPart;
  readonly role: SwitchRole;
  /** The nets at the switch's end of the winding, and at the other. */
  readonly drain: string;
  readonly bulk: string;
  readonly dotAtDrain: boolean;
}

export function primaryOf(wiring: Wiring, transformer: WiredPart): Primary | undefined {
  const [winding] = transformer.roles.windings ?? [];
  if (!winding) return undefined;
  const { dotted, plain } = winding;
  for (const [near, far] of [
    [dotted, plain],
    [plain, dotted],
  ]) {
    const [drain, bulk] = [transformer.nets[near], transformer.nets[far]];
    for (const device of [wiring.self, ...wiring.on(drain).map(({ part }) => part)]) {
      const role = device.roles.switch;
      if (role?.channel === 'n' && device.nets[role.drain] === drain)
        return { device, role, drain, bulk, dotAtDrain: near === dotted };
    }
  }
  return undefined;
}
