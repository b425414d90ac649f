import type { Derived, WiredPart, Wiring } from '../../parts/kit/definition';
import type { Surroundings } from '../../parts/kit/rules';
import { valueProblem } from '../../parts/kit/values';
import { formatValue, preferredValue } from '../../units';
import { failure, success, type Result } from '../../units/result';
import { asBuilt } from './as-built';
import { definitionFor, type Component, type Netlist } from './netlist';

export interface DerivedValue extends Derived {
  /** The component whose definition gives it. */
  readonly ref: string;
}

/** Each fitted component's view of the parts around it. */
export function wiringOf(netlist: Netlist): (self: Component) => Wiring {
  const pinsByNet = new Map<string, { part: WiredPart; pin: string }[]>();
  for (const part of netlist.components.filter(({ fitted }) => fitted)) {
    for (const [pin, net] of Object.entries(part.nets)) {
      if (!pinsByNet.get(net)?.push({ part, pin })) pinsByNet.set(net, [{ part, pin }]);
    }
  }
  return (self) => ({
    self,
    ambient: netlist.ambient,
    on: (net) => pinsByNet.get(net)?.filter(({ part }) => part !== self) ?? [],
  });
}

/** The same, with what a part's rules see besides. */
export function surroundingsOf(netlist: Netlist): (self: Component) => Surroundings {
  const wiringFor = wiringOf(netlist);
  const parts = netlist.components.filter(({ fitted }) => fitted);
  const grounds = [...new Set([netlist.ground, netlist.primaryGround])].flatMap((net) => net ?? []);
  return (self) => ({ ...wiringFor(self), parts, grounds });
}

/** What follows from the drawing before any run: all of it, or what is shown at one reference. */
export function derivedValues(drawn: Netlist, shownAt?: string): DerivedValue[] {
  const netlist = asBuilt(drawn);
  const wiringFor = wiringOf(netlist);
  return netlist.components
    .filter(({ fitted }) => fitted)
    .flatMap((component) => {
      const derived =
        definitionFor(component).derived?.(wiringFor(component), component.values) ?? [];
      return derived.map((value) => ({ ...value, ref: component.ref }));
    })
    .filter(({ value }) => Number.isFinite(value))
    .filter(({ ref, alsoAt = [] }) => shownAt === undefined || [ref, ...alsoAt].includes(shownAt));
}

/** A change to one stored value of the drawing. */
export interface ValueChange {
  /** The part's id, and the parameter as it stores it. */
  readonly part: string;
  readonly param: string;
  readonly value: number;
  readonly ref: string;
}

/** Says what a part can give, if that leaves out the value that is wanted of it. */
function reachProblem({ ref, unit, reach }: DerivedValue, wanted: number): string | undefined {
  if (!reach) return undefined;
  const shown = (value: number): string => formatValue(value, unit, 4);
  // A limit that is typed as it is shown must not be refused for its rounding.
  const [min, max] = [reach.min ?? 0, reach.max].map((limit) => Number(limit.toPrecision(4)));
  const isWithin = (value: number): boolean => value >= min && value <= max;
  if (isWithin(wanted)) return undefined;
  const range = `${min > 0 ? `${shown(min)} to` : 'up to'} ${shown(max)}`;
  const milli = wanted / 1000;
  const hint = wanted >= 1 && isWithin(milli) ? ` Did you mean ${shown(milli)}?` : '';
  return `${ref} can give ${range}, not ${shown(wanted)}.${hint}`;
}

/** The change that brings a derived value nearest to `wanted`. */
export function invertDerived(
  netlist: Netlist,
  derived: DerivedValue,
  wanted: number,
): Result<ValueChange> {
  const { label, unit, inverse } = derived;
  const component = netlist.components.find(({ ref }) => ref === inverse?.ref);
  if (!inverse || !component) return failure(`${label} cannot be set directly.`);
  const beyond = reachProblem(derived, wanted);
  if (beyond) return failure(beyond);
  const { ref, param, series } = inverse;
  const exact = inverse.solve(wanted);
  if (!(exact > 0 && exact < Infinity))
    return failure(`No value of ${ref} gives ${formatValue(wanted, unit)}.`);
  const value =
    series === undefined
      ? Number(exact.toPrecision(4))
      : series === 'whole'
        ? Math.round(exact)
        : preferredValue(exact, series);
  const problem = valueProblem(definitionFor(component).params[param], value);
  return problem
    ? failure(`${ref}: ${problem}`)
    : success({ part: component.part, param: component.storedAs[param] ?? param, value, ref });
}
