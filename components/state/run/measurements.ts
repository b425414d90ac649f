import { withoutKeywords } from '@/lib/spice/measure';
import { needsMeasuring, type Run } from '@/lib/worker/results';
import { unitOf } from './probes';

export const nameOf = (text: string): string => withoutKeywords(text).split(/\s/)[0].toLowerCase();

/** A measurement's unit. It is empty where the text does not make it plain, as for a formula. */
export function unitOfMeasurement(text: string): string {
  const [, kind = '', signal = ''] =
    /^\s*\S+\s+(\w+)\s+(\w+\([^()]*\)(?=\s+\w|\s*$))?/.exec(withoutKeywords(text)) ?? [];
  if (/^(when|trig)$/i.test(kind)) return 's';
  return /^(avg|rms|min|max|pp|find)$/i.test(kind) ? unitOf(signal) : '';
}

/** A run's figure for one of the project's measurements, unless it was taken for another text. */
export function figureOf(
  run: Run,
  text: string,
  all: readonly string[],
): number | null | undefined {
  // A formula reads other measurements, so an edit of any of them may change it.
  const isFormula = /^\S+\s+param\b/i.test(withoutKeywords(text));
  const holds = run.measured?.includes(text) && !(isFormula && needsMeasuring(run, all));
  return holds ? run.measurements?.get(nameOf(text)) : undefined;
}
