import type { NodeName, Signal } from '../language';
import type { SwitchingReader } from './switching-events';

export type Mode = 'switching' | 'fast';

export type EngineName = 'piecewise' | 'newton';

export type Measurement = { readonly name: string; readonly signal: Signal } & (
  | {
      readonly kind: 'avg' | 'rms' | 'min' | 'max' | 'pp' | 'integ';
      readonly from?: number;
      readonly to?: number;
    }
  | { readonly kind: 'find'; readonly at: number }
  | {
      /** The time of a crossing, or with `report` the value of that signal then. */
      readonly kind: 'when';
      readonly level: number;
      readonly edge: 'rise' | 'fall' | 'cross';
      readonly count: number | 'last';
      readonly from?: number;
      readonly to?: number;
      readonly report?: Signal;
    }
);

export interface RunOptions {
  readonly stop: number;
  /** Default: `switching`. */
  readonly mode?: Mode;
  /** `rest`, the default, starts from each element's `initial`, or zero. */
  readonly start?: 'rest' | 'operating-point';
  /** Node voltages held while the operating point is found (SPICE's `.ic`). */
  readonly pinned?: Readonly<Record<NodeName, number>>;
  readonly measurements?: readonly Measurement[];
  /** Signals to keep an envelope of. */
  readonly probes?: readonly Signal[];
  /** Where the envelope starts. Default: 0. */
  readonly probesFrom?: number;
  /** Makes the envelope as exact as a measurement, and several times as dear. */
  readonly exactProbes?: boolean;
  /**
   * An inductor's current that is cut off at once then shows only as high as if it took this long,
   * and a clamp that holds it for less does not show.
   * The steps stay the same, but means lose that flux.
   */
  readonly kickSpan?: number;
  /** Time slices of the envelope. Default: 2000. */
  readonly buckets?: number;
  /** Reads the whole run's switching events. `Simulation.switchingLog` gives those of a window. */
  readonly switchingReader?: SwitchingReader;
  /** Default: whichever suits the circuit. */
  readonly engine?: EngineName;
  /** SPICE's largest step. Newton's engine spans up to eight of them with one step of fifth order. */
  readonly longestStep?: number;
}
