import { formatValue } from '../../units';
import { escapeMarkup } from '../text';

// In the editor the theme sets these; anywhere else the colours for paper apply.
export const COLOURS = {
  curve: 'var(--trace-1, #1c5fd4)',
  mark: 'var(--trace-2, #c2500a)',
  grid: 'var(--line, #d9dde3)',
  text: 'var(--muted, #566070)',
};

const MARGIN = { left: 52, right: 20, top: 20, bottom: 20 };

export interface Axis {
  /** From 0 at the axis's start to 1 at its end. */
  place(value: number): number;
  readonly ticks: readonly { readonly value: number; readonly text: string }[];
}

/** Gives the coordinate of a value in the picture. */
export type Scale = (value: number) => number;

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
}

/** Takes in the values, and ends on ticks. A flat line is not magnified until its rounding shows. */
export function linearAxis(values: readonly number[], unit = '', stepFor = roundStep): Axis {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  const high = finite.reduce((a, b) => Math.max(a, b), low);
  const step = stepFor(Math.max(high - low, 1e-4 * Math.abs(high)) / 6 || 1);
  const first = Math.floor(low / step + 0.01);
  const count = Math.max(Math.ceil(high / step - 0.01) - first, 1);
  return {
    place: (value) => (value / step - first) / count,
    ticks: Array.from({ length: count + 1 }, (_, k) => {
      const value = (first + k) * step;
      return { value, text: formatValue(value, unit, 6) };
    }),
  };
}

/** In whole decades. */
export function logAxis(from: number, to: number, unit: string): Axis {
  const first = Math.floor(Math.log10(from));
  const decades = Math.max(Math.ceil(Math.log10(to)) - first, 1);
  return {
    place: (value) => (Math.log10(value) - first) / decades,
    ticks: Array.from({ length: 9 * decades + 1 }, (_, k) => {
      const value = ((k % 9) + 1) * 10 ** (first + Math.floor(k / 9));
      return { value, text: k % 9 === 0 ? formatValue(value, unit) : '' };
    }),
  };
}

/** One `<svg>` with a title, a grid and scales, round the markup that `draw` gives. */
export function plot(
  title: string,
  { width, height }: Size,
  [across, up]: readonly [Axis, Axis],
  draw: (x: Scale, y: Scale) => string,
): string {
  const { left, top } = MARGIN;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const tenths = (value: number): number => Math.round(10 * value) / 10;
  const x: Scale = (value) => tenths(left + across.place(value) * (right - left));
  const y: Scale = (value) => tenths(bottom - up.place(value) * (bottom - top));
  const grid = [
    ...across.ticks.map(({ value }) => `M${x(value)} ${top}V${bottom}`),
    ...up.ticks.map(({ value }) => `M${left} ${y(value)}H${right}`),
  ];
  const label = (at: string, anchor: string, text: string): string =>
    text && `<text ${at} text-anchor="${anchor}">${escapeMarkup(text)}</text>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${escapeMarkup(title)}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-size="10" fill="${COLOURS.text}">`,
    label(`x="${left}" y="12" font-size="11" font-weight="600"`, 'start', title),
    `<path d="${grid.join('')}" stroke="${COLOURS.grid}" stroke-width="0.7"/>`,
    ...across.ticks.map(({ value, text }) =>
      label(`x="${x(value)}" y="${bottom + 14}"`, 'middle', text),
    ),
    ...up.ticks.map(({ value, text }) => label(`x="${left - 5}" y="${y(value) + 3}"`, 'end', text)),
    draw(x, y),
    '</svg>',
  ].join('');
}
