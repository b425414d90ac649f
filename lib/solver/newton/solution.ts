import { pointsUpTo } from '../functions';
import { current, type Junction, type Signal } from '../language';
import type { Readout } from '../observe/readout';
import type { Solution } from '../switching/log';
import { JUNCTION_CONDUCTS_AMPS, type Segmented } from '../switching/segmented';
import { SignalReader } from './signal-reader';

/** A value may pass a knee by this share of its size, so that rounding logs no event. */
const SLACK = 1e-9;
const LEAST_SIZE = 1e-2;
const slackAt = (value: number): number => SLACK * Math.max(Math.abs(value), LEAST_SIZE);

/** The signal whose value decides a state, its knees, and the state below the first of them. */
interface Knees {
  readonly of: Signal;
  readonly points: readonly (readonly number[])[];
  readonly firstState: number;
}

/** Returns the voltages at which a junction enters breakdown and starts to conduct. */
function junctionKnees({ saturationAmps, thermalVolts, ohms, breakdown }: Junction): number[][] {
  const amps = JUNCTION_CONDUCTS_AMPS;
  const forward = thermalVolts * Math.log1p(amps / saturationAmps);
  const reverse = breakdown
    ? breakdown.volts + thermalVolts * Math.log(amps / breakdown.amps)
    : Infinity;
  return [[-reverse - ohms * amps], [forward + ohms * amps]];
}

/**
 * Shows the switching log a solution. Newton's engine keeps no segments, so they are worked out
 * from the values of the signals.
 */
export class NewtonSolution extends SignalReader implements Solution {
  /** The current of each saturating inductor is kept, since formulas are cached by signal. */
  private readonly currents = new Map<string, Signal>();

  outputsOf({ outputs }: Readout): Float64Array {
    return Float64Array.from(outputs, (output) => this.read(output));
  }

  segmentOf({ characteristic: shape, element }: Segmented, last: number): number {
    switch (shape.op) {
      case 'choose':
        return last;
      case 'curve':
        return this.segmentAmong({ of: shape.of, points: shape.points, firstState: 0 }, last);
      case 'junction':
        return this.segmentAmong(
          { of: shape.of, points: junctionKnees(shape.junction), firstState: -1 },
          last,
        );
      case 'saturation': {
        const of = this.currents.get(element.id) ?? current(element);
        this.currents.set(element.id, of);
        return this.segmentAmong(
          { of, points: [[-shape.amps], [shape.amps]], firstState: -1 },
          last,
        );
      }
      default: {
        const values = shape.of.map((operand) => this.read(operand));
        const taken = Math[shape.op](...values);
        return Math.abs(values[last] - taken) > slackAt(0) ? values.indexOf(taken) : last;
      }
    }
  }

  private segmentAmong({ of, points, firstState }: Knees, last: number): number {
    const value = this.read(of);
    const lowest = firstState + pointsUpTo(points, value - slackAt(value));
    const highest = firstState + pointsUpTo(points, value + slackAt(value));
    return Math.min(Math.max(last, lowest), highest);
  }
}
