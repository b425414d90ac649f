import { preferredValue, type Series } from '../../units';

/** From a calculated value to one that can be bought or wound. */
export interface Rounding {
  readonly name: string;
  apply(value: number): number;
}

/** Keeps a value that is whole but for floating point from being rounded away. */
const SLACK = 1e-9;

export const series = (name: Series, way: 'nearest' | 'up' | 'down' = 'nearest'): Rounding => ({
  name: `${name}, ${way}`,
  apply: (value) => preferredValue(value, name, way),
});

/** The nearest E96 value that a chip allows. */
export const e96Within = (lowest: number, highest = Infinity): Rounding => ({
  name: 'E96, nearest in range',
  apply(value) {
    const nearest = preferredValue(value, 'E96');
    if (nearest < lowest) return preferredValue(lowest, 'E96', 'up');
    return nearest > highest ? preferredValue(highest, 'E96', 'down') : nearest;
  },
});

export const WHOLE_DOWN: Rounding = { name: 'whole, down', apply: (x) => Math.floor(x + SLACK) };
export const WHOLE_UP: Rounding = { name: 'whole, up', apply: (x) => Math.ceil(x - SLACK) };

export const TWO_DIGITS: Rounding = {
  name: 'two digits',
  apply: (value) => Number(value.toPrecision(2)),
};

/** The first of a rising list that is enough. Beyond the list there is none: NaN. */
export const nextOf = (name: string, values: readonly number[]): Rounding => ({
  name,
  apply: (value) => values.find((step) => step >= value * (1 - SLACK)) ?? NaN,
});
