import { expect, test } from 'vitest';
import { library } from '../parts/library';
import type { Part } from './document';
import { bodyOf, OUTWARD, placedPin, placedPins, symbolOf } from './geometry';
import { labelBox, labelLines, symbolText } from './labels';
import { centreOf, contains, difference, orthogonal, overlap } from './plane';
import { textBox } from './text';

const ORIENTATIONS = ([0, 1, 2, 3] as const).flatMap((turns) =>
  [false, true].map((mirrored) => ({ turns, mirrored })),
);

const partOf = (type: string, rest: Partial<Part> = {}): Part => ({
  type,
  refs: ['X1', 'X2'],
  x: 100,
  y: 200,
  turns: 0,
  mirrored: false,
  values: {},
  ...rest,
});

test('a part is mirrored first, then turned clockwise', () => {
  // The drain is at (10, -20), leaving upwards.
  expect(placedPin({}, partOf('mosfet', { turns: 1 }), 'D')).toMatchObject({
    x: 120,
    y: 210,
    side: 'right',
  });
  const both = partOf('mosfet', { turns: 1, mirrored: true });
  expect(placedPin({}, both, 'D')).toMatchObject({ x: 120, y: 190, side: 'right' });
});

test.each(library)(
  'however $id is turned, its pins face out and its label is upright and clear',
  ({ id, prefix }) => {
    for (const orientation of ORIENTATIONS) {
      const part = partOf(id, { ...orientation, ...(prefix === '' && { refs: [] }) });
      for (const pin of placedPins({}, part)) {
        const away = difference(pin, centreOf(bodyOf({}, part)));
        expect(away.x * OUTWARD[pin.side].x + away.y * OUTWARD[pin.side].y).toBeGreaterThan(0);
      }
      expect(labelLines({}, part).some(({ vertical }) => vertical)).toBe(false);
      const label = labelBox({}, part);
      if (label) expect(overlap(label, bodyOf({}, part))).toBe(false);
    }
  },
);

test('pin names stay inside a chip however it is turned', () => {
  for (const orientation of ORIENTATIONS) {
    const part = partOf('mp4658', orientation);
    for (const line of symbolText({}, part).filter(({ text }) => /[A-Z]/.test(text))) {
      expect(contains(bodyOf({}, part), centreOf(textBox(line))), line.text).toBe(true);
    }
  }
});

test('a value out of its limits is drawn as the default', () => {
  expect(symbolOf({}, partOf('transformer', { values: { windings: 1e9 } })).pins).toHaveLength(4);
});

test('a line gains a corner in a slanted step, and loses those that make no turn', () => {
  const line = [
    [0, 0],
    [10, 0],
    [10, 0],
    [30, 20],
    [30, 50],
    [30, 40],
  ].map(([x, y]) => ({ x, y }));
  expect(orthogonal(line).map(({ x, y }) => [x, y])).toEqual([
    [0, 0],
    [30, 0],
    [30, 40],
  ]);
});
