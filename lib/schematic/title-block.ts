import type { Box } from '../parts/kit/symbol';
import type { TitleBlock } from './document';
import type { Segment } from './plane';
import { textWidth, type TextLine } from './text';

const HEIGHT = 60;
const PADDING = 6;
const TITLE_SIZE = 13;
const FIELD_SIZE = 9;
const FIELDS = [
  ['company', 'Company', 110],
  ['author', 'Drawn by', 90],
  ['revision', 'Revision', 50],
  ['date', 'Date', 70],
] as const;

export interface TitleBlockLayout {
  readonly box: Box;
  readonly rules: readonly Segment[];
  readonly headings: readonly TextLine[];
  readonly texts: readonly TextLine[];
}

/** It widens to fit its text. */
export function layOutTitleBlock(title: string, block: TitleBlock): TitleBlockLayout {
  const { x, y } = block;
  const middle = y + HEIGHT / 2;
  const line = (text: string, left: number, top: number, size: number): TextLine => ({
    text,
    x: left + PADDING,
    y: top,
    size,
    anchor: 'start',
  });
  const rules: Segment[] = [];
  const headings: TextLine[] = [];
  const texts = [line(title, x, y + HEIGHT / 4, TITLE_SIZE)];
  let left = x;
  for (const [field, heading, narrowest] of FIELDS) {
    if (left > x)
      rules.push([
        { x: left, y: middle },
        { x: left, y: y + HEIGHT },
      ]);
    headings.push(line(heading, left, middle + 8, 7));
    texts.push(line(block[field], left, middle + 20, FIELD_SIZE));
    left += Math.max(narrowest, Math.ceil(textWidth(block[field], FIELD_SIZE)) + 2 * PADDING);
  }
  const width = Math.max(left - x, Math.ceil(textWidth(title, TITLE_SIZE)) + 2 * PADDING);
  rules.push([
    { x, y: middle },
    { x: x + width, y: middle },
  ]);
  return { box: { x, y, width, height: HEIGHT }, rules, headings, texts };
}
