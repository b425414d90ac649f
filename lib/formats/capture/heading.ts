import { parseValue } from '../../units';

export interface Heading {
  readonly name: string;
  /** `s`, `V`, `A`, `W`, or empty if the file does not say. */
  readonly unit: string;
  /** 0.001 for a column in millivolts. */
  readonly scale: number;
}

const UNIT =
  /^(p|n|u|μ|m|k|pico|nano|micro|milli|kilo)?(s|secs?|seconds?|v|volts?|a|amps?|amperes?|w|watts?)$/;

function readUnit(text: string): Omit<Heading, 'name'> | undefined {
  const match = UNIT.exec(text.replace(/[\s()[\]]/g, '').toLowerCase());
  if (!match) return undefined;
  const scale = parseValue(`1${match[1] === 'micro' ? 'u' : (match[1]?.[0] ?? '')}`);
  const unit = match[2][0] === 's' ? 's' : match[2][0].toUpperCase();
  return scale.ok ? { unit, scale: scale.value } : undefined;
}

/** The unit in "Time (ms)", "CH1 [mV]", "t/µs", "time_ms" or "CH1V". */
function unitInName(name: string): Omit<Heading, 'name'> | undefined {
  // SPICE's "v(a)" is the voltage of a net, not a column in amperes.
  const signal = /^([vip])\(.*\)$/i.exec(name)?.[1].toLowerCase();
  if (signal) return { unit: { v: 'V', i: 'A', p: 'W' }[signal] ?? '', scale: 1 };
  const word = /[([]([^([]+)[)\]]$/.exec(name) ?? /[\s/_,\d-]([^\s/_,\d-]+)$/.exec(name);
  return word ? readUnit(word[1]) : undefined;
}

/** The columns' names and units from the rows above the samples, the nearest first. */
export function readHeadings(nearest: readonly string[], next: readonly string[]): Heading[] {
  const isUnitRow = nearest.some(readUnit) && next.every(Boolean);
  return nearest.map((cell, column) => {
    const name = isUnitRow ? next[column] : cell;
    return { name, ...(readUnit(cell) ?? unitInName(name) ?? { unit: '', scale: 1 }) };
  });
}

export const namesTime = ({ name, unit }: Heading): boolean =>
  unit === 's' || /^(time|zeit|temps|tiempo|x-axis|t$|时间|時間|시간)/i.test(name);

export const namesIndex = ({ name }: Heading): boolean =>
  /^(nr|no\.?|n|#|id|index|samples?|sequence|counter|points?)$/i.test(name);
