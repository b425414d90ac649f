import type { Netlist } from '../../netlist';
import { ambientCorners, eachWithEach, loadCorners, mainsCorners, type Corner } from '../corners';
import type { Run } from '../runs';
import type { Range } from './limits';
import { settingAt, type Spread } from './spreads';

export const DEFAULT_AMBIENTS = { low: 0, high: 50 };
/** A parameter that moves a measurement by less than this share of the strongest stays typical. */
const NEGLIGIBLE = 0.01;

/** Lowest and highest mains, light and full load, cold and hot: each with each. */
export function operatingCorners(netlist: Netlist, ambients: Range = DEFAULT_AMBIENTS): Corner[] {
  const { low = netlist.ambient, high = netlist.ambient } = ambients;
  return eachWithEach(mainsCorners(netlist), loadCorners(netlist), ambientCorners([low, high]));
}

/** The end of its range at which a parameter is tried alone. */
export const fartherEnd = ({ low, typical, high }: Spread): number =>
  high - typical >= typical - low ? 1 : -1;

/**
 * For each measurement, its lowest and its highest: the operating corner that came nearest, with
 * every parameter at the end that pushes it further. `alone[k]` has `spreads[k]` at its farther end.
 */
export function worstCases(
  nominal: Run,
  corners: readonly (Run & Corner)[],
  spreads: readonly Spread[],
  alone: readonly Run[],
): Corner[] {
  return Object.entries(nominal.measurements).flatMap(([name, usual]) => {
    const ranked = corners
      .filter(({ measurements }) => measurements[name] !== null)
      .sort((a, b) => Number(a.measurements[name]) - Number(b.measurements[name]));
    if (usual === null || ranked.length === 0) return [];
    const effects = alone.map(
      ({ measurements }, k) => fartherEnd(spreads[k]) * ((measurements[name] ?? usual) - usual),
    );
    const strongest = Math.max(...effects.map(Math.abs));
    return [-1, 1].map((way) => {
      const corner = ranked[way < 0 ? 0 : ranked.length - 1];
      const pushed = spreads.flatMap((spread, k) =>
        Math.abs(effects[k]) > NEGLIGIBLE * strongest
          ? settingAt(spread, way * Math.sign(effects[k]))
          : [],
      );
      return {
        label: `${way < 0 ? 'Lowest' : 'Highest'} ${name}: ${corner.label}`,
        settings: [...corner.settings, ...pushed],
      };
    });
  });
}
