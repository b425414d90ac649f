import { unitOf } from './probes';

export const nameOf = (text: string): string => text.trim().split(/\s/)[0].toLowerCase();

/** A measurement's unit. It is empty where the text does not make it plain, as for a formula. */
export function unitOfMeasurement(text: string): string {
  const [, kind = '', signal = ''] =
    /^\s*\S+\s+(\w+)\s+(\w+\([^()]*\)(?=\s+\w|\s*$))?/.exec(text) ?? [];
  if (/^(when|trig)$/i.test(kind)) return 's';
  return /^(avg|rms|min|max|pp|find)$/i.test(kind) ? unitOf(signal) : '';
}
