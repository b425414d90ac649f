import type { Position } from '../../lib/schematic/document';
import type { Editor } from './editor';

export const at = (x: number, y: number): Position => ({ x, y });

/** Places a part, and types its value. It is selected once placed, so V edits it. */
export async function add(
  editor: Editor,
  name: string,
  point: Position,
  values = '',
  keys = '',
): Promise<void> {
  await editor.place(name, point, keys);
  if (!values) return;
  await editor.page.keyboard.press('v');
  await editor.type(...values.split(' '));
}

/** Places one ground on each pin, holding Shift for all but the last. */
export async function ground(editor: Editor, name: string, pins: string[]): Promise<void> {
  await editor.choose('a', name);
  await editor.page.keyboard.down('Shift');
  for (const pin of pins.slice(0, -1)) await editor.click(pin);
  await editor.page.keyboard.up('Shift');
  await editor.click(pins.at(-1)!);
}

export async function connect(editor: Editor, pairs: string): Promise<void> {
  for (const pair of pairs.trim().split(/,\s*/)) {
    for (const pin of pair.split(' ')) await editor.click(pin);
  }
}
