import type { Fill, PartSymbol, Shape } from '.';

type Xy = readonly [number, number];

export const line = (...points: Xy[]): Shape => ({ shape: 'line', points });

export const polygon = (fill: Fill | undefined, ...points: Xy[]): Shape => ({
  shape: 'polygon',
  points,
  fill,
});

export const circle = (x: number, y: number, radius: number, fill?: Fill): Shape => ({
  shape: 'circle',
  x,
  y,
  radius,
  fill,
});

export const arc = (start: Xy, mid: Xy, end: Xy): Shape => ({ shape: 'arc', start, mid, end });

export const text = (
  x: number,
  y: number,
  words: string,
  size: number,
  anchor: 'start' | 'middle' | 'end' = 'middle',
): Shape => ({ shape: 'text', x, y, text: words, size, anchor });

/** An upper estimate of a text's width in the sheet's font. */
export const textWidth = (words: string, size: number): number => [...words].length * size * 0.68;

/** A shaft with a solid head at `to`. */
export function arrow(from: Xy, to: Xy, head = 4): Shape[] {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const [dx, dy] = [((to[0] - from[0]) / length) * head, ((to[1] - from[1]) / length) * head];
  const [x, y] = [to[0] - dx, to[1] - dy];
  return [
    line(from, [x, y]),
    polygon('solid', to, [x - dy * 0.4, y + dx * 0.4], [x + dy * 0.4, y - dx * 0.4]),
  ];
}

export const plusSign = (x: number, y: number, arm = 2.5): Shape[] => [
  line([x - arm, y], [x + arm, y]),
  line([x, y - arm], [x, y + arm]),
];

/** A resistor's zigzag, upright and 24 long about (0, y). */
export const zigzag = (y = 0): Shape =>
  line(
    [0, y - 12],
    ...[-10, -6, -2, 2, 6, 10].map((dy, i): Xy => [i % 2 === 0 ? 4.5 : -4.5, y + dy]),
    [0, y + 12],
  );

/** Four upright half turns of `pitch` about (x, y), bulging right for `bulge` 1 and left for -1. */
export const coil = (x: number, y: number, pitch: number, bulge: 1 | -1): Shape[] =>
  [-2, -1, 0, 1].map((turn) => {
    const top = y + turn * pitch;
    return arc([x, top], [x + (bulge * pitch) / 2, top + pitch / 2], [x, top + pitch]);
  });

/** The triangle of a diode that conducts downwards, 12 long about (0, y). */
export const diodeTriangle = (y: number, fill: Fill): Shape =>
  polygon(fill, [-7, y - 6], [7, y - 6], [0, y + 6]);

/** An upright part with a lead from each end of its shapes, at ±`halfLength`, to a pin at ±`reach`. */
export function twoPinSymbol(options: {
  top: { name: string; number: string };
  bottom: { name: string; number: string };
  shapes: readonly Shape[];
  halfLength: number;
  halfWidth: number;
  reach?: number;
}): PartSymbol {
  const { top, bottom, shapes, halfLength, halfWidth, reach = 20 } = options;
  const halfHeight = Math.max(halfLength, 10);
  return {
    pins: [
      { ...top, x: 0, y: -reach, side: 'top' },
      { ...bottom, x: 0, y: reach, side: 'bottom' },
    ],
    shapes: [line([0, -reach], [0, -halfLength]), line([0, halfLength], [0, reach]), ...shapes],
    body: { x: -halfWidth, y: -halfHeight, width: 2 * halfWidth, height: 2 * halfHeight },
  };
}

export const NUMBERED_ENDS = {
  top: { name: '1', number: '1' },
  bottom: { name: '2', number: '2' },
};

/** KiCad's diode footprints have the cathode on pad 1. */
export const DIODE_ENDS = { top: { name: 'A', number: '2' }, bottom: { name: 'K', number: '1' } };

export const diodeSymbol = (cathodeBar: Shape): PartSymbol =>
  twoPinSymbol({
    ...DIODE_ENDS,
    shapes: [diodeTriangle(0, 'solid'), cathodeBar],
    halfLength: 6,
    halfWidth: 8,
  });

/** The circle of a source or a load, around its mark. */
export const sourceSymbol = (mark: readonly Shape[], [top, bottom] = ['+', '-']): PartSymbol =>
  twoPinSymbol({
    top: { name: top, number: '1' },
    bottom: { name: bottom, number: '2' },
    shapes: [circle(0, 0, 13), ...mark],
    halfLength: 13,
    halfWidth: 13,
  });
