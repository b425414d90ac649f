import type { Box } from '../parts/kit/symbol';
import type { Position } from './document';
import { boxAround } from './plane';

/** One line of text, centred on y. A vertical one reads upwards. */
export interface TextLine extends Position {
  readonly text: string;
  readonly size: number;
  readonly anchor: 'start' | 'middle' | 'end';
  readonly vertical?: boolean;
}

/** Inter's advance widths in em, by class, so that layout needs no browser. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ .,:;'|!ijlI]/, 0.28],
  [/[ftr()[\]/1-]/, 0.42],
  [/[mwMW%@]/, 0.93],
  [/[A-ZΩ]/, 0.7],
  [/[\u2e80-\u{10ffff}]/u, 1],
];

export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const letter of text) ems += WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 0.61;
  return ems * size;
}

export function textBox({ x, y, text, size, anchor, vertical }: TextLine): Box {
  const length = textWidth(text, size);
  const before = { start: 0, middle: length / 2, end: length }[anchor];
  const half = size * 0.45;
  return boxAround(
    vertical
      ? [
          { x: x - half, y: y + before },
          { x: x + half, y: y + before - length },
        ]
      : [
          { x: x - before, y: y - half },
          { x: x - before + length, y: y + half },
        ],
  );
}
