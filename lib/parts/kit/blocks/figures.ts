import type { NumberParam } from '../definition';

/** A typical value, alone or with the limits that go with it. */
export type Spread =
  number | { readonly min?: number; readonly typ: number; readonly max?: number };

type Options = Pick<NumberParam, 'above' | 'atLeast' | 'atMost' | 'integer'>;

/** A figure must be positive, unless `options` gives it another lower bound. */
function figure(label: string, unit: string, spread: Spread, options: Options): NumberParam {
  const { typ, ...limits } = typeof spread === 'number' ? { typ: spread } : spread;
  const bound = options.atLeast === undefined ? { above: 0 } : {};
  return { label, unit, default: typ, ...limits, ...bound, ...options };
}

/** A figure that stands in a datasheet, in the table or section named by `where`. */
export const listed = (
  label: string,
  unit: string,
  spread: Spread,
  where: string,
  options: Options = {},
): NumberParam => ({ ...figure(label, unit, spread, options), source: { datasheet: where } });

/** A figure that a model needs and no datasheet gives. */
export const assumed = (
  label: string,
  unit: string,
  spread: Spread,
  reason: string,
  options: Options = {},
): NumberParam => ({ ...figure(label, unit, spread, options), source: { assumed: reason } });

/** Puts figures under one heading of the inspector. */
export const grouped = <K extends string>(
  group: string,
  figures: Record<K, NumberParam>,
): Record<K, NumberParam> =>
  Object.fromEntries(
    Object.entries<NumberParam>(figures).map(([name, param]) => [name, { ...param, group }]),
  ) as Record<K, NumberParam>;
