import type { Compiled, Component, Netlist } from '../../netlist';
import { mainPins } from '../../parts/kit/definition/roles';
import { outputsOf, type Output } from '../outputs';

/** A smaller capacitor that is on no ground belongs to a clamp or a snubber. */
const LEAST_FLOATING_FARADS = 1e-6;

const endsOf = (part: Component): string[] =>
  mainPins(part.roles)?.map((pin) => part.nets[pin]) ?? [];

/** The two nets of each capacitor that has a resistor across it or a string on it, behind a rectifier or an inductor. */
function loadedRails({ components, ground, primaryGround }: Netlist): string[][] {
  const fitted = components.filter((part) => part.fitted);
  const isGround = (net: string): boolean => net === ground || net === primaryGround;
  return fitted.flatMap((capacitor) => {
    const farads = capacitor.roles.capacitor?.farads;
    if (farads === undefined) return [];
    const [top, foot] = endsOf(capacitor).sort((a, b) => Number(isGround(a)) - Number(isGround(b)));
    if (isGround(top) || (!isGround(foot) && farads < LEAST_FLOATING_FARADS)) return [];
    const beside = fitted.filter((part) => Object.values(part.nets).includes(top));
    const isLoaded = beside.some(
      (part) =>
        (part.roles.resistor && endsOf(part).includes(foot)) ||
        (part.roles.string && part.nets[part.roles.string.anode] === top),
    );
    const isFed = beside.some(({ roles }) => roles.rectifier ?? roles.bridge ?? roles.inductor);
    return isLoaded && isFed ? [[top, foot]] : [];
  });
}

/**
 * The outputs that a fault is judged by. A converter that feeds plain resistors is judged by their
 * rails, labelled or not, and a drawing with no rail and no label by every net.
 */
export function judgedOutputs(compiled: Compiled): Output[] {
  const { netlist } = compiled;
  const { components, nets, ground = '' } = netlist;
  const isBare = !components.some(({ fitted, roles }) => fitted && (roles.load ?? roles.string));
  const rails = loadedRails(netlist);
  const known = isBare && rails.length > 0 ? [] : outputsOf(compiled);
  const everyNet = nets.filter(({ name }) => name !== ground).map(({ name }) => [name, ground]);
  const added = (known.length + rails.length > 0 ? rails : everyNet).map(([top, foot]): Output => ({
    name: top,
    kind: 'rail',
    signal: foot === ground ? `v(${top})` : `v(${top},${foot})`,
    regulated: isBare,
  }));
  return [...known, ...added].filter(
    ({ name, signal }, index, all) =>
      all.findIndex((other) => other.name === name) === index && compiled.signal(signal).ok,
  );
}
