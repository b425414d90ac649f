import { current, voltage, type Circuit, type Signal } from '../../solver';
import type { Summary } from '../summaries';

/** What a mean may still move in a circuit at rest: a share of its RMS value, plus volts or amps. */
export interface Drift {
  readonly share: number;
  readonly floor: number;
}

/** The share of its time that a circuit must have stood still for. */
export const STILL_SHARE = 0.2;

/** The first window from which a signal's mean stays where it ends. */
export function stillFrom(windows: readonly Summary[], { share, floor }: Drift): number {
  const last = windows.length - 1;
  // Each window is held against one in the same half of the mains period, as a half-wave
  // rectifier or a broken bridge treats the two halves differently.
  const isOff = (k: number): boolean => {
    const end = windows[last - ((last - k) % 2)];
    return !(Math.abs(windows[k].mean - end.mean) <= share * end.rms + floor);
  };
  return windows.findLastIndex((_, k) => isOff(k)) + 1;
}

/**
 * True if a signal has stood still for a fifth of the `elapsed` windows since it was disturbed.
 * A slow approach moves little from one window to the next, and a fixed look back would pass it.
 */
export const isAtRest = (
  windows: readonly Summary[],
  drift: Drift,
  elapsed = windows.length,
): boolean =>
  windows.length - stillFrom(windows, drift) >= Math.max(Math.ceil(STILL_SHARE * elapsed), 3);

/** Smaller capacitors follow each pulse, unless a circuit has none much larger. */
const SLOW = { farads: 2e-6, shareOfLargest: 0.01 };

/** The voltages of the large capacitors, or in a circuit with none the currents of its inductors. */
export function slowSignals({ elements }: Circuit): Signal[] {
  const capacitors = elements.filter((element) => element.kind === 'capacitor');
  if (capacitors.length === 0)
    return elements.filter(({ kind }) => kind === 'inductor').map((each) => current(each));
  const largest = Math.max(...capacitors.map(({ farads }) => farads));
  return capacitors
    .filter(({ farads }) => farads >= Math.min(SLOW.farads, SLOW.shareOfLargest * largest))
    .map(({ plus, minus }) => voltage(plus, minus));
}
