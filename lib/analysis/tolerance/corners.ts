import { printSetting, type Netlist } from '../../netlist';
import { formatValue } from '../../units';
import { controlsOf } from '../outputs';
import type { Run } from '../runs';
import type { Range } from './limits';
import { settingAt, type Spread } from './spreads';

/** A run that is yet to be made. */
export interface Case {
  readonly label: string;
  readonly settings: readonly string[];
}

export const DEFAULT_AMBIENTS = { low: 0, high: 50 };
const LIGHT_LOAD = 0.1;
/** A parameter that moves a measurement by less than this share of the strongest stays typical. */
const NEGLIGIBLE = 0.01;

const setting = (target: string, value: number): string =>
  printSetting({ target, value: Number(value.toPrecision(6)) });

/** Lowest and highest mains, light and full load, cold and hot: each with each. */
export function operatingCorners(netlist: Netlist, ambients: Range = DEFAULT_AMBIENTS): Case[] {
  const sources = netlist.components.flatMap((component) => {
    const { source } = component.roles;
    if (!component.fitted || source?.shape !== 'mains') return [];
    const ends = [source.lowest, source.highest].map((value) => ({
      label: `${component.ref} at ${formatValue(value, 'V')}`,
      settings: [setting(`${component.ref}.voltage`, value)],
    }));
    return [ends];
  });
  const light = controlsOf(netlist, 'load').map(({ target, value }) =>
    setting(target, LIGHT_LOAD * value),
  );
  const loads = [
    { label: 'light load', settings: light },
    { label: 'full load', settings: [] },
  ];
  const { low = netlist.ambient, high = netlist.ambient } = ambients;
  const temperatures = [...new Set([low, high])].map((value) => ({
    label: formatValue(value, '°C'),
    settings: [setting('ambient', value)],
  }));
  return [...sources, ...(light.length > 0 ? [loads] : []), temperatures].reduce<Case[]>(
    (corners, choices) =>
      corners.flatMap((corner) =>
        choices.map((choice) => ({
          label: [corner.label, choice.label].filter(Boolean).join(', '),
          settings: [...corner.settings, ...choice.settings],
        })),
      ),
    [{ label: '', settings: [] }],
  );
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
  corners: readonly (Run & Case)[],
  spreads: readonly Spread[],
  alone: readonly Run[],
): Case[] {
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
