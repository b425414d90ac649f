import { justAfter, waveSegmentAt } from '../functions';
import type { Waveform } from '../language';
import { linear, newVariable, type Expression, type Variable } from './expression';

/** Sets a variable of the state vector. */
export type Write = (variable: Variable, value: number) => void;

/** Writes a source's variables for a time, and returns the time of its next corner. */
type Source = (time: number, write: Write) => number;

function hasRamps(wave: Waveform): boolean {
  if (wave.shape === 'pulse') return wave.rise > 0 || wave.fall > 0;
  if (wave.shape !== 'piecewise') return false;
  return wave.points.some(
    ([time, value], k) => k > 0 && time > wave.points[k - 1][0] && value !== wave.points[k - 1][1],
  );
}

/**
 * Turns functions of time into states. That is exact, since between their corners ramps and sines
 * obey linear differential equations.
 */
export class Inputs {
  readonly moving: Variable[] = [];
  readonly fixed: Variable[] = [];
  /** Each entry adds the second variable, times the gain, to the derivative of the first. */
  readonly rates: [Variable, Variable, number][] = [];
  readonly sources: Source[] = [];
  /** This holds the waveform that each source follows, or undefined for time itself. */
  readonly waves: (Waveform | undefined)[] = [];

  addTime(): Expression {
    this.waves.push(undefined);
    return this.addRamp((time) => ({ value: time, slope: 1, until: Infinity }));
  }

  add(wave: Waveform): Expression {
    this.waves.push(wave);
    if (wave.shape === 'sine' || wave.shape === 'approach') return this.addExponential(wave);
    if (hasRamps(wave)) return this.addRamp((time) => waveSegmentAt(wave, time));
    const level = this.variable(this.fixed);
    this.sources.push((time, write) => {
      const { value, until } = waveSegmentAt(wave, time);
      write(level, value);
      return until;
    });
    return linear([level, 1]);
  }

  private variable(list: Variable[]): Variable {
    const variable = newVariable();
    list.push(variable);
    return variable;
  }

  private addRamp(segmentAt: (time: number) => ReturnType<typeof waveSegmentAt>): Expression {
    const level = this.variable(this.moving);
    const rate = this.variable(this.fixed);
    this.rates.push([level, rate, 1]);
    this.sources.push((time, write) => {
      const { value, slope, until } = segmentAt(time);
      write(level, value);
      write(rate, slope);
      return until;
    });
    return linear([level, 1]);
  }

  private addExponential(wave: Extract<Waveform, { shape: 'sine' | 'approach' }>): Expression {
    const swing = this.variable(this.moving);
    const base = this.variable(this.fixed);
    const quadrature = wave.shape === 'sine' ? this.variable(this.moving) : undefined;
    const omega = wave.shape === 'sine' ? 2 * Math.PI * wave.hertz : 0;
    const damping = wave.shape === 'sine' ? wave.damping : 1 / wave.seconds;
    this.rates.push([swing, swing, -damping]);
    if (quadrature) {
      this.rates.push([quadrature, quadrature, -damping]);
      this.rates.push([swing, quadrature, omega], [quadrature, swing, -omega]);
    }
    this.sources.push((time, write) => {
      const { value, slope, until } = waveSegmentAt(wave, time);
      const waiting = justAfter(time) < wave.delay;
      const level = waiting ? value : wave.shape === 'approach' ? wave.amplitude : 0;
      write(base, level);
      write(swing, value - level);
      if (quadrature) write(quadrature, waiting || !omega ? 0 : (slope + damping * value) / omega);
      return until;
    });
    return linear([swing, 1], [base, 1]);
  }
}
