import type { WiredPart, Wiring } from '../derived';
import { windingsOf } from '../transformer/windings';

/** A part on the way from a rail to its return, and the pin at which that way enters it. */
export interface Step {
  readonly part: WiredPart;
  readonly pin: string;
}

/** The way by which a transformer charges a rail, traced against the current. */
export interface Feed {
  readonly transformer: WiredPart;
  readonly steps: readonly Step[];
  /** From the rail's end. `dotFirst` is true where the dot faces the rail. */
  readonly windings: readonly { number: number; turns: number; dotFirst: boolean }[];
  readonly turns: number;
  /** Of its diodes. */
  readonly drop: number;
}

/** Windings, rectifiers, a selector and a filter: no real feed has more parts than this. */
const MOST_STEPS = 9;
/** A larger resistor senses or loads a rail, and does not feed it. */
const MOST_OHMS = 100;

function exitOf({ part: { type, values, nets }, pin }: Step): string | undefined {
  if (type === 'transformer')
    return pin[0] === '1' ? undefined : nets[`${pin[0]}${pin[1] === 'A' ? 'B' : 'A'}`];
  if (type === 'diode') return pin === 'K' ? nets.A : nets.K;
  if (type === 'mosfet') return pin === 'G' ? undefined : pin === 'D' ? nets.S : nets.D;
  const conducts = type === 'inductor' || (type === 'resistor' && +values.resistance <= MOST_OHMS);
  return conducts ? nets[pin === '1' ? '2' : '1'] : undefined;
}

/** Breadth first, and once through each net, so that the shortest way is found in any drawing. */
function shortestWay(
  wiring: Wiring,
  rail: string,
  foot: string,
  allowed: (step: Step) => boolean,
): Step[] | undefined {
  const ways = new Map<string, Step[]>([[rail, []]]);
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
      else if (longer.some(({ part }) => part.type === 'transformer')) return longer;
    }
  }
  return undefined;
}

/** A diode that would block the current into the rail. */
export const blocks = ({ part, pin }: Step): boolean => part.type === 'diode' && pin === 'A';

/** It has a diode that blocks only if there is no other way. */
export function feedOf(wiring: Wiring, rail: string, foot: string): Feed | undefined {
  const steps =
    shortestWay(wiring, rail, foot, (step) => !blocks(step)) ??
    shortestWay(wiring, rail, foot, () => true);
  const transformer = steps?.find(({ part }) => part.type === 'transformer')?.part;
  if (!steps || !transformer) return undefined;
  const all = windingsOf(transformer.values);
  const windings = steps
    .filter(({ part }) => part === transformer)
    .map(({ pin }) => {
      const { number, turns, dotted } = all[Number(pin[0]) - 1];
      return { number, turns, dotFirst: pin === dotted };
    });
  const diodes = steps.filter(({ part }) => part.type === 'diode');
  return {
    transformer,
    steps,
    windings,
    turns: windings.reduce((total, { turns }) => total + turns, 0),
    drop: diodes.reduce((total, { part }) => total + Number(part.values.forwardVoltage), 0),
  };
}

/** The switch at one end of a transformer's primary, and the net at the other. */
export function primaryOf(
  wiring: Wiring,
  transformer: WiredPart,
): { device: WiredPart; drain: string; bulk: string; dotAtDrain: boolean } | undefined {
  const [{ dotted, plain }] = windingsOf(transformer.values);
  const { self } = wiring;
  for (const [near, far] of [
    [dotted, plain],
    [plain, dotted],
  ]) {
    const drain = transformer.nets[near];
    const device =
      self.nets.D === drain ? self : wiring.on(drain).find(({ pin }) => pin === 'D')?.part;
    if (device) return { device, drain, bulk: transformer.nets[far], dotAtDrain: near === dotted };
  }
  return undefined;
}
