import { asBuilt, listOf, wiringOf, type Compiled, type Netlist } from '../../netlist';
import { stringVolts } from '../../parts/kit/definition/roles';
import { atLeast, ledLoads, type Breach } from '../../parts/kit/rules';
import { sum, type Signal } from '../../solver';
import { AS_DRAWN, binCorner, together, type Corner } from '../corners';
import { stringsOf } from '../outputs';
import type { Summary } from '../summaries';

/** Under this share of the mean current that its dimming asks for, a string is starved. */
const ENOUGH_CURRENT = 0.9;

/** The sinks of one chip that share a net, with the strings that they drive. */
export interface Channel {
  readonly chip: string;
  readonly strings: readonly string[];
  readonly asked: Signal;
  readonly given: Signal;
}

export function channelsOf({ netlist, readouts, probesOf }: Compiled): Channel[] {
  const built = asBuilt(netlist);
  const wiringFor = wiringOf(built);
  return built.components.flatMap((chip) => {
    const [asked, probes] = [readouts.get(chip.ref)?.askedOfSinks, probesOf(chip.ref)];
    if (!asked || !probes) return [];
    const loads = ledLoads(wiringFor(chip), Object.keys(asked));
    return [...new Set(loads.map(({ sinks }) => sinks))].map((sinks) => ({
      chip: chip.ref,
      strings: loads.filter((load) => load.sinks === sinks).flatMap(({ refs }) => refs),
      asked: sum(0, ...sinks.map((pin) => asked[pin])),
      given: sum(0, ...sinks.map((pin) => probes.current(pin))),
    }));
  });
}

export const starvedRule = (
  { chip, strings, asked, given }: Channel,
  summaryOf: (signal: Signal) => Summary,
  where: string,
): Breach[] =>
  atLeast(ENOUGH_CURRENT * summaryOf(asked).mean, {
    rule: 'starved-string',
    parts: [...strings, chip],
    what: `The mean current of ${listOf(strings)}${where}`,
    value: summaryOf(given).mean,
    unit: 'A',
    source: `${100 * ENOUGH_CURRENT} % of what ${chip} is set and dimmed to`,
    remedy:
      'The string is starved: its rail is too low, or a protection has turned it off. Dim with longer pulses, or give the supply more power.',
  });

/** On each rail, the string that needs the most. */
function longestStrings(netlist: Netlist): string[] {
  const longest = new Map<string, { ref: string; volts: number }>();
  for (const {
    ref,
    nets,
    roles: { string },
  } of stringsOf(netlist)) {
    if (!string) continue;
    const volts = stringVolts(string, string.amps, netlist.ambient, 1);
    const rail = nets[string.anode];
    if (volts > (longest.get(rail)?.volts ?? -Infinity)) longest.set(rail, { ref, volts });
  }
  return [...longest.values()].map(({ ref }) => ref);
}

/**
 * LEDs of the highest bin take the most power, which is hardest at the lowest mains. The rail follows
 * the longest string, so with one string high and the rest low the sinks burn the most.
 */
export function binCorners(netlist: Netlist, mains: readonly Corner[]): Corner[] {
  const longest = longestStrings(netlist);
  const high = binCorner(netlist, 'LEDs of the highest bin', () => true);
  if (high.settings.length === 0) return [];
  const other =
    longest.length < stringsOf(netlist).length
      ? binCorner(
          netlist,
          `${listOf(longest)} of the highest bin and the other strings of the lowest`,
          (ref) => longest.includes(ref),
        )
      : binCorner(netlist, 'LEDs of the lowest bin', () => false);
  return [together(mains.at(0) ?? AS_DRAWN, high), together(mains.at(-1) ?? AS_DRAWN, other)];
}
