import { parseValue } from '../../units';
import { looksNumeric, type Table } from './table';

interface Unit {
  /** `s`, `V`, `A`, `W`, or empty if the file does not say. */
  readonly unit: string;
  /** 0.001 for a column in millivolts. */
  readonly scale: number;
}

export interface Heading extends Unit {
  /** Empty if the file gives none. */
  readonly name: string;
}

const NO_UNIT: Unit = { unit: '', scale: 1 };

/** A meter adds what it measured to the unit, as in "mVdc" or "A rms". */
const UNIT =
  /^(p|n|u|μ|m|k|pico|nano|micro|milli|kilo)?(s|secs?|seconds?|(?:v|volts?|a|amps?|amperes?|w|watts?)(?:dc|ac|rms|pp|pkpk|pk|peak|avg)*)$/;
const TIME_NAME = /^(elapsed|time(?!r)|zeit|temps|tiempo|x-axis|t$|时间|時間|시간)/i;
const TIME_SYMBOL = /^[tx]\d*(\b|_)/i;
const NO_NAME = /^(values?|float|double)$/i;
/** The scope's own CSV has such a pair of columns after each line's mean. */
export const EXTREME = / (min|max)$/;

export function readUnit(text: string): Unit | undefined {
  const match = UNIT.exec(text.replace(/[\s()[\]_+.-]/g, '').toLowerCase());
  if (!match) return undefined;
  const scale = parseValue(`1${match[1] === 'micro' ? 'u' : (match[1]?.[0] ?? '')}`);
  const unit = match[2][0] === 's' ? 's' : match[2][0].toUpperCase();
  return scale.ok ? { unit, scale: scale.value } : undefined;
}

/** Only for a column of times, since elsewhere "min" is a minimum. */
function readLongTime(text: string): Unit | undefined {
  const word = /([a-z]+)\.?[)\]]?$/i.exec(text)?.[1] ?? '';
  if (/^min(s|utes?|uten)?$/i.test(word)) return { unit: 's', scale: 60 };
  if (/^(h|hrs?|hours?)$/i.test(word)) return { unit: 's', scale: 3600 };
  return /^(d|days?)$/i.test(word) ? { unit: 's', scale: 86_400 } : undefined;
}

const inBrackets = (name: string): string | undefined => /[([]([^([]+)[)\]]/.exec(name)?.[1];

/** The unit in "Time (ms)", "CH1 [mV]", "t/µs", "time_ms", "I(mA)" or "CH1V". */
function unitInName(heading: string): Unit | undefined {
  const name = heading.replace(EXTREME, '');
  // SPICE's "v(a)" is the voltage of a net, not a column in amperes.
  if (/\b[vip]\(/i.test(name) && !/^[VIP]\([muμk][VAW]\)$/.test(name)) {
    const quantity = /^([vip])\([^()]*\)( \w+)*$/i.exec(name)?.[1].toLowerCase() ?? '';
    return { unit: { v: 'V', i: 'A', p: 'W' }[quantity] ?? '', scale: 1 };
  }
  const brackets = [...name.matchAll(/[([]([^([]+)[)\]]/g)].map((match) => match[1]).reverse();
  const lastWord = /[\s/_,\d-]([^\s/_,\d-]+([\s_](dc|ac|rms))?)$/i.exec(name)?.[1] ?? '';
  return [...brackets, lastWord].map(readUnit).find(Boolean);
}

/** A column's name and unit, from its cells in the rows of headings, the nearest first. */
function readHeading(cells: readonly string[]): Heading {
  const isTime = cells.some((cell) => TIME_NAME.test(cell) || /^t\s*[([/]/.test(cell));
  const unitOf = (cell: string): Unit | undefined =>
    readUnit(cell) ?? unitInName(cell) ?? (isTime ? readLongTime(cell) : undefined);
  const names = cells.filter((cell) => cell && !readUnit(cell) && !NO_NAME.test(cell));
  const name = isTime
    ? names.findLast((cell) => TIME_NAME.test(cell))
    : (names.find(unitOf) ?? names.at(-1));
  const unit = cells.map(unitOf).find(Boolean) ?? NO_UNIT;
  // A row of units may hold one that we do not know, and it must not go unnoticed.
  const unknown = unit.unit ? undefined : cells.find((cell) => /^[([].*[)\]]$/.test(cell));
  return { name: [name ?? names[0], unknown].filter(Boolean).join(' '), ...unit };
}

export const namesTime = ({ name, unit }: Heading): boolean =>
  unit === 's' || (unit === '' && TIME_NAME.test(name));

/** True for a column that can be a time axis, unlike "Period (s)". */
export const namesTimeAxis = (heading: Heading): boolean =>
  namesTime(heading) &&
  (!heading.name || TIME_NAME.test(heading.name) || TIME_SYMBOL.test(heading.name));

export const namesIndex = ({ name }: Heading): boolean =>
  /^(nr|no\.?|n|#|id|index|samples?|sequence|counter|points?)$/i.test(name);

/** The unit that a heading gives, if it is none that we know. */
export const unknownUnit = ({ name, unit }: Heading): string | undefined =>
  unit ? undefined : inBrackets(name);

const isSetting = ([label]: readonly string[]): boolean =>
  /^(vertical|horizontal) |^[\w ]+:|=$/i.test(label);

/** How many of the rows above the samples are headings, and not titles or settings. */
function countHeadingRows(above: Table): number {
  const setting = above.findIndex(isSetting);
  const rows = above.slice(0, setting < 0 ? 3 : Math.min(setting, 3));
  const timeIn = (row: readonly string[]): Heading | undefined =>
    row.map((cell) => readHeading([cell])).find(namesTime);
  let count = Math.min(1, rows.length);
  rows.forEach((row, index) => {
    const time = timeIn(row);
    const isFull = row.filter(Boolean).length > 1 && !row.some(looksNumeric);
    if (isFull && time && (time.unit || !rows.slice(0, count).some(timeIn))) count = index + 1;
  });
  const hasNamesAbove = rows[count - 1]?.some(readUnit) && rows[count]?.slice(1).every(Boolean);
  return hasNamesAbove ? count + 1 : count;
}

/** The headings of `width` columns, from the rows above their samples, the nearest first. */
export function readHeadings(above: Table, width: number): Heading[] {
  const rows = above.slice(0, countHeadingRows(above));
  return Array.from({ length: width }, (_, column) => readHeading(rows.map((row) => row[column])));
}
