import type { Point } from '../../../solver/language';
import { parseValue } from '../../../units';
import { failure, success, type Result } from '../../../units/result';

const FORM = 'Write pairs of time and voltage, like "0 0, 10m 5".';

/** Reads "0 0, 10m 5". */
export function readPoints(text: string): Result<Point[]> {
  if (/\d,\d/.test(text)) return failure(`A comma between digits could be a decimal one. ${FORM}`);
  // A space before a prefix or a unit is inside a value.
  const words = text
    .replace(/(\d)\s+(?=\p{L})/gu, '$1')
    .split(/[\s,;()]+/)
    .filter(Boolean);
  if (words.length === 0 || words.length % 2 === 1) return failure(FORM);
  const points: Point[] = [];
  for (let i = 0; i < words.length; i += 2) {
    const [time, volts] = [parseValue(words[i], 's'), parseValue(words[i + 1], 'V')];
    if (!time.ok) return time;
    if (!volts.ok) return volts;
    if (time.value < (points.at(-1)?.[0] ?? 0)) {
      return failure(`Times must start at 0 or later and never go back, but "${words[i]}" does.`);
    }
    points.push([time.value, volts.value]);
  }
  return success(points);
}
