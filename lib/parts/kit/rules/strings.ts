import type { WiredPart, Wiring } from '../definition';
import { stringVolts } from '../definition/roles';
import { atLeast, atMost, firstOf } from './finding';
import type { Breach } from '../definition/findings';
import type { SensedRail } from './pins';

/** LEDs in series, from a rail down to one or more of a chip's sinks. */
export interface LedLoad {
  readonly refs: readonly string[];
  readonly rail: string;
  readonly sinks: readonly string[];
  /** Those of `refs` whose anode faces the sink. */
  readonly reversed: readonly string[];
  /** With each sink at `amps`. Bin -1 and 1 are the ends of the forward voltage's spread. */
  volts(amps: number, bin?: -1 | 0 | 1): number;
}

interface Link {
  readonly part: WiredPart;
  readonly pin: string;
}

const isString = ({ part }: Link): boolean => part.roles.string !== undefined;

/** The two-pin parts that follow one another with no branch between them, and the net at the end. */
function seriesFrom(wiring: Wiring, first: Link): { links: Link[]; end: string } {
  const links = [first];
  for (;;) {
    const { part, pin } = links[links.length - 1];
    const end = Object.entries(part.nets).find(([name]) => name !== pin)?.[1] ?? part.nets[pin];
    const [next, ...others] = wiring.on(end).filter((link) => link.part !== part);
    const goesOn =
      next !== undefined &&
      others.length === 0 &&
      (isString(next) || next.part.roles.resistor !== undefined) &&
      !Object.values(wiring.self.nets).includes(end) &&
      !links.some((link) => link.part === next.part);
    if (!goesOn) return { links, end };
    links.push(next);
  }
}

export function ledLoads(wiring: Wiring, sinkPins: readonly string[]): LedLoad[] {
  const { nets } = wiring.self;
  const used = new Set(sinkPins.map((pin) => nets[pin]).filter((net) => net !== nets.GND));
  return [...used].flatMap((net) => {
    const sinks = sinkPins.filter((pin) => nets[pin] === net);
    const chains = wiring
      .on(net)
      .filter(({ part }) => Object.keys(part.nets).length === 2)
      .map((link) => seriesFrom(wiring, link))
      .filter(({ links }) => links.some(isString));
    return chains.map(({ links, end }): LedLoad => {
      const strings = links.filter(isString);
      const dropOf = ({ part: { roles } }: Link, amps: number, bin: number): number =>
        roles.string
          ? stringVolts(roles.string, amps, wiring.ambient, bin)
          : amps * (roles.resistor?.ohms ?? 0) + (roles.rectifier?.drop ?? 0);
      return {
        refs: strings.map(({ part }) => part.ref),
        rail: end,
        sinks,
        reversed: strings
          .filter(({ part, pin }) => pin === part.roles.string?.anode)
          .map(({ part }) => part.ref),
        volts: (amps, bin = 0) =>
          links.reduce(
            (total, link) => total + dropOf(link, (amps * sinks.length) / chains.length, bin),
            0,
          ),
      };
    });
  });
}

/** `spare` says what the datasheet has done with a sink that has no string. */
export function sinkRules(
  { self }: Wiring,
  sinkPins: readonly string[],
  loads: readonly LedLoad[],
  spare: 'grounded' | 'ganged',
  source: string,
): Breach[] {
  const { ref, nets } = self;
  const unused = sinkPins
    .filter((pin) => !loads.some(({ sinks }) => sinks.includes(pin)))
    .filter((pin) => spare === 'ganged' || nets[pin] !== nets.GND)
    .map((pin): Breach => ({
      severity: 'warning',
      rule: 'unused-channel',
      parts: [ref],
      subject: pin,
      message:
        spare === 'ganged'
          ? `${ref} pin ${pin} has no string, which the chip takes for a fault.`
          : `${ref} pin ${pin} has no string and is not tied to GND.`,
      source,
      remedy: spare === 'ganged' ? 'Share the four sinks among the strings.' : 'Tie it to GND.',
    }));
  const reversed = loads.flatMap((load) =>
    load.reversed.map((string): Breach => ({
      severity: 'error',
      rule: 'reversed-string',
      parts: [string, ref],
      message: `${string} is reversed: its anode faces ${ref} pin ${load.sinks[0]}.`,
      source,
      remedy: 'Turn it round, with its cathode to the sink.',
      turnRound: string,
    })),
  );
  const uneven: Breach = {
    severity: 'warning',
    rule: 'uneven-ganging',
    parts: [ref, ...loads.flatMap(({ refs }) => refs)],
    message: `The strings of ${ref} have different numbers of sinks, and so different currents.`,
    source,
    remedy: 'Give each string the same number of sinks.',
  };
  const isUneven = new Set(loads.map(({ sinks }) => sinks.length)).size > 1;
  return [...unused, ...reversed, ...(isUneven ? [uneven] : [])];
}

/** The rail follows the longest string, and the sink of a shorter one takes the difference. */
export function imbalanceRule(
  { self }: Wiring,
  loads: readonly LedLoad[],
  amps: number,
  limit: number,
  source: string,
): Breach[] {
  const longest = (others: readonly LedLoad[], bin: 0 | 1): number =>
    Math.max(...others.map((load) => load.volts(amps, bin)));
  return loads.flatMap((load) => {
    const bound = { rule: 'string-imbalance', parts: [...load.refs, self.ref], unit: 'V', source };
    const what = `The voltage that ${load.refs.join(' and ')} leaves to ${self.ref} pin ${load.sinks[0]}, beyond that of the longest string,`;
    const others = loads.filter((other) => other !== load);
    return firstOf(
      atMost(limit, {
        ...bound,
        what,
        value: longest(others, 0) - load.volts(amps),
        remedy: 'The chip would turn it off. Give the strings the same number of LEDs.',
      }),
      atMost(limit, {
        ...bound,
        severity: 'warning',
        what: `${what} with the two at opposite ends of their bin,`,
        value: longest(others, 1) - load.volts(amps, -1),
        remedy: 'The chip may turn it off. Use LEDs of a narrower bin, or shorter strings.',
      }),
    );
  });
}

/** What the LED rail must be for the longest string, with its LEDs in a bin. */
export const railNeeded =
  (loads: readonly LedLoad[], amps: number, headroom: number) =>
  (bin: -1 | 0 | 1): number =>
    Math.max(...loads.map((load) => load.volts(amps, bin))) + headroom;

/** An error under what typical LEDs need, and a warning under `margin` times the highest bin's. */
export function ceilingRule(
  { self }: Wiring,
  ceiling: { name: string; rail: SensedRail; margin: number; source: string },
  needed: (bin: -1 | 0 | 1) => number,
): Breach[] {
  const { name, rail, margin, source } = ceiling;
  const wanted = margin * needed(1);
  const bound = {
    rule: 'overvoltage-margin',
    parts: [self.ref, ...rail.refs],
    what: `The ${name} of ${self.ref}, as ${rail.refs.join('/')} set it,`,
    value: rail.volts,
    unit: 'V',
    source,
    change: rail.changeFor(wanted, 'up'),
  };
  const percent = Math.round(100 * (margin - 1));
  return firstOf(
    atLeast(needed(0), { ...bound, remedy: 'Raise it over what the longest string needs.' }),
    atLeast(wanted, {
      ...bound,
      severity: 'warning',
      remedy: `Raise it to ${percent} % over the longest string with LEDs of the highest bin.`,
    }),
  );
}
