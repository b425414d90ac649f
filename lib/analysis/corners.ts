import { printSetting, type Netlist } from '../netlist';
import { formatValue } from '../units';
import { controlsOf, stringsOf } from './outputs';

/** Conditions to run a drawing in. */
export interface Corner {
  /** "V1 at 90 V, light load". Empty for the drawing as it is. */
  readonly label: string;
  /** As `--set` takes them. */
  readonly settings: readonly string[];
}

export const AS_DRAWN: Corner = { label: '', settings: [] };
const LIGHT_LOAD = 0.1;

const setting = (target: string, value: number): string =>
  printSetting({ target, value: Number(value.toPrecision(6)) });

export const together = (...corners: readonly Corner[]): Corner => ({
  label: corners.flatMap(({ label }) => label || []).join(', '),
  settings: corners.flatMap(({ settings }) => settings),
});

/** One choice from each list, in every way. An empty list is passed over. */
export const eachWithEach = (...lists: readonly (readonly Corner[])[]): Corner[] =>
  lists
    .filter((choices) => choices.length > 0)
    .reduce<Corner[]>(
      (corners, choices) =>
        corners.flatMap((corner) => choices.map((choice) => together(corner, choice))),
      [AS_DRAWN],
    );

/** The range of each mains source, with the name by which `--set` knows its voltage. */
export const mainsRanges = (netlist: Netlist): { target: string; low: number; high: number }[] =>
  controlsOf(netlist, 'mains').flatMap(({ target, component: { roles } }) =>
    roles.source?.shape === 'mains'
      ? { target, low: roles.source.lowest, high: roles.source.highest }
      : [],
  );

/** All mains sources at their lowest, and then at their highest. */
export function mainsCorners(netlist: Netlist): Corner[] {
  const ranges = mainsRanges(netlist);
  const at = (end: 'low' | 'high'): Corner => ({
    label: ranges
      .map((range) => `${range.target} at ${formatValue(range[end], 'V')}`)
      .join(' and '),
    settings: ranges.map((range) => setting(range.target, range[end])),
  });
  if (ranges.length === 0) return [];
  return ranges.some(({ low, high }) => low < high) ? [at('low'), at('high')] : [at('low')];
}

export function loadCorners(netlist: Netlist): Corner[] {
  const light = controlsOf(netlist, 'load').map(({ target, value }) =>
    setting(target, LIGHT_LOAD * value),
  );
  if (light.length === 0) return [];
  return [
    { label: 'light load', settings: light },
    { label: 'full load', settings: [] },
  ];
}

export const ambientCorners = (celsius: readonly number[]): Corner[] =>
  [...new Set(celsius)].map((value) => ({
    label: formatValue(value, '°C'),
    settings: [setting('ambient', value)],
  }));

/** The strings that `isHigh` picks with LEDs of the highest voltage bin, and the rest of the lowest. */
export function binCorner(
  netlist: Netlist,
  label: string,
  isHigh: (ref: string) => boolean,
): Corner {
  const settings = stringsOf(netlist).flatMap(({ ref, roles }) => {
    const bin = roles.string?.bin;
    return bin && bin.low < bin.high
      ? setting(`${ref}.${bin.param}`, isHigh(ref) ? bin.high : bin.low)
      : [];
  });
  return { label, settings };
}
