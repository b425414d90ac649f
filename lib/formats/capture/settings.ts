// Reads what oscilloscopes write about their channels above or beside the samples.
import { readUnit } from './heading';
import type { Column } from './samples';
import type { Table } from './table';

const SOURCE = /^(source|channel|channel (data|name)):?$/i;
const VERTICAL_UNITS = /^(vertical|y) ?units?:?$/i;
const HORIZONTAL_UNITS = /^(horizontal|x) ?units?:?$/i;

/** What a setting is for each channel. It is empty where the file does not say. */
function settingOf(top: Table, label: RegExp, channels: readonly Column[]): string[] {
  const row = top.find((cells) => cells.some((cell) => label.test(cell))) ?? [];
  const labels = row.flatMap((cell, index) => (label.test(cell) ? [index] : []));
  // Tektronix repeats the label for each channel.
  if (labels.length === channels.length) return labels.map((index) => row[index + 1] ?? '');
  return channels.map(({ name, index }) => {
    // Siglent lists the channels in one cell, as in "CH1:V CH2:A".
    const pairs = row.flatMap((cell) => cell.split(' ')).map((pair) => pair.split(':'));
    const listed = pairs.find(([channel, value]) => value && channel === name)?.[1];
    return listed ?? (labels.includes(index) ? '' : (row[index] ?? ''));
  });
}

/** Gives the channels the names and units that only the settings hold. */
export function withSettings(channels: readonly Column[], top: Table): Column[] {
  const sources = settingOf(top, SOURCE, channels);
  const units = settingOf(top, VERTICAL_UNITS, channels);
  return channels.map((channel, k) => {
    const isNamed = channel.name && channels.filter(({ name }) => name === channel.name).length < 2;
    const set = readUnit(units[k].replace(/^.*:/, ''));
    // Siglent heads a column "Volt" even for a current probe, so the setting comes first.
    const unit = set?.scale === 1 && channel.scale === 1 ? set.unit : channel.unit;
    return { ...channel, name: isNamed ? channel.name : sources[k] || channel.name, unit };
  });
}

/** True for a saved FFT, whose first column holds frequencies. */
export const isSpectrum = (top: Table): boolean =>
  top.some((row) =>
    row.some((cell, index) => HORIZONTAL_UNITS.test(cell) && /hz|hertz/i.test(row[index + 1])),
  );

/** Rigol, and Keysight's Infiniium, may write no times, but the first one and the step. */
export function timeBase(top: Table): { start: number; step: number } | undefined {
  const text = top.flat().join('\n');
  const at = top.findIndex((row) => row.some((cell) => /^increment$/i.test(cell)));
  const under = (name: string): string | undefined =>
    top[at + 1]?.[top[at]?.findIndex((cell) => cell.toLowerCase() === name)];
  const [start, step] = [
    under('start') ?? /\b(?:t0\s*=|X ?Org:?)\s*(\S+)/i.exec(text)?.[1],
    under('increment') ?? /\b(?:tInc\s*=|X ?Inc:?)\s*(\S+)/i.exec(text)?.[1],
  ].map((cell) => parseFloat(cell?.replace(',', '.') ?? ''));
  return Number.isFinite(start) && step > 0 ? { start, step } : undefined;
}
