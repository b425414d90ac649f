import type { NumberParam } from '../../parts/kit/definition';
import { showQuantity } from './quantity';

/** The typical values of a part's figures as formulas print them, such as `1.21 V` and `20 µA`. */
export function inFormulas<Name extends string>(
  table: Readonly<Record<NoInfer<Name>, NumberParam>>,
  names: readonly Name[],
): Record<Name, string> {
  const entries = names.map((name) => [name, showQuantity(table[name].default, table[name].unit)]);
  return Object.fromEntries(entries);
}
