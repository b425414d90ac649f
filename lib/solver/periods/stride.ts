import { termsOf } from '../graph';
import type { Signal } from '../language';
import type { Observer } from '../observe/observer';
import { SUMMARY_SIZE } from '../observe/piece-layout';
import type { Trace } from '../run';
import type { SwitchingRecorder } from '../switching/recorder';
import { HAIR, type Shift } from './shift';
import { SLICES, type PeriodStepper, type Summed } from './stepper';

export interface Skip {
  readonly shift: Shift;
  /** The landing comes after this many periods. */
  readonly count: number;
}

/** Heat and the time itself are not the same from one period to the next. */
const repeats = (signal: Signal): boolean =>
  termsOf(signal).every(
    (term) => term.op !== 'time' && !(term.op === 'integral' && term.settlesAt),
  );

/** Returns the observers that may take summaries of skipped periods. One that sees less than half a period is quicker served by stepping. */
export function summedOf(observers: readonly Observer[], { shift, count }: Skip): Observer[] {
  const [from, second, to] = [0, 1, count + 1].map((k) => shift.startOf(k));
  return observers.filter(
    (each) =>
      each.skipped &&
      Math.min(each.to, to) - Math.max(each.from, from) > (second - from) / 2 &&
      each.signals.every(repeats),
  );
}

/** Returns true if the observer takes a slice of the landing for the same slice of another period. */
function offer(
  observer: Observer,
  [start, end]: readonly number[],
  traces: readonly Trace[],
  slice: number,
): boolean {
  const summaries = new Float64Array(traces.length * SUMMARY_SIZE);
  traces.forEach(({ min, max, mean, rms }, k) =>
    summaries.set([min[slice], max[slice], mean[slice], rms[slice] ** 2], k * SUMMARY_SIZE),
  );
  return observer.skipped?.(start, end, summaries, new Float64Array(traces.length)) ?? false;
}

/**
 * Shows the observers the skipped periods and the landing. All of these begin in one
 * state, so the landing's summaries stand for each. A slice is stepped for those that want its pieces.
 */
export function showSkipped(
  stepper: PeriodStepper,
  { shift, count }: Skip,
  slices: Summed['slices'],
  recorder?: SwitchingRecorder,
): void {
  const readers = recorder ? [recorder] : [];
  for (let k = 0; k <= count; k++) {
    const begin = shift.startOf(k);
    let stepped = -1;
    for (let slice = 0; slice < SLICES; slice++) {
      const [start, end] = [slice, slice + 1].map((each) => stepper.startOf(begin, each));
      const wanting = stepper.observers.filter((observer) => {
        const { from, to } = observer;
        const traces = slices.get(observer);
        if (!traces) return end >= from && start <= to;
        // A window that begins or ends with a slice may miss it by rounding.
        const hair = HAIR * (end - start);
        if (end < from + hair || start > to - hair) return false;
        const span = [
          Math.abs(start - from) < hair ? from : start,
          Math.abs(end - to) < hair ? to : end,
        ];
        return !offer(observer, span, traces, slice);
      });
      if (wanting.length === 0 && !recorder) continue;
      if (stepped < 0) {
        shift.to(k);
        stepped = 0;
      }
      while (stepped < slice) stepper.stepTo(stepper.startOf(begin, ++stepped), [], readers);
      stepper.stepTo(stepper.startOf(begin, ++stepped), wanting, readers);
    }
  }
}
