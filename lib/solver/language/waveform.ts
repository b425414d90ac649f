import type { Point } from './signal';

/** A function of time alone. */
export type Waveform =
  /** SPICE's PULSE. An edge may take no time; `width`, `period` and `cycles` may be Infinity. */
  | {
      readonly shape: 'pulse';
      readonly low: number;
      readonly high: number;
      readonly delay: number;
      readonly rise: number;
      readonly fall: number;
      readonly width: number;
      readonly period: number;
      readonly cycles?: number;
    }
  /**
   * Straight lines through (time, value), flat outside them. Two points at one time make a step.
   * With `repeatFrom`, the part from that time to the last point repeats for ever.
   */
  | { readonly shape: 'piecewise'; readonly points: readonly Point[]; readonly repeatFrom?: number }
  /** amplitude × e^(−damping × τ) × sin(2π × hertz × τ + phase), with τ = max(t − delay, 0). */
  | {
      readonly shape: 'sine';
      readonly amplitude: number;
      readonly hertz: number;
      readonly delay: number;
      readonly damping: number;
      /** Radians. */
      readonly phase: number;
    }
  /** amplitude × (1 − e^(−τ / seconds)), with τ = max(t − delay, 0). SPICE's EXP is two of these. */
  | {
      readonly shape: 'approach';
      readonly amplitude: number;
      readonly delay: number;
      readonly seconds: number;
    };
