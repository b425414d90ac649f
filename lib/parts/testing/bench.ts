import { simulate } from '../../solver';
import {
  GROUND,
  toSignal,
  voltage,
  wave,
  type Circuit,
  type Element,
  type Monitor,
  type Output,
  type Point,
  type Signal,
  type Value,
} from '../../solver/language';
import type { Measurement, RunOptions } from '../../solver/run';
import { buildModel, levelOf, pinCurrents, readoutOutputs, type Instance } from '../kit/build';
import type { ParamValue, PartDefinition, Readouts } from '../kit/definition';
import { valuesOf } from '../kit/values';

interface PartOptions extends Partial<Pick<Instance, 'ambient' | 'steps' | 'faults' | 'pins'>> {
  values?: Record<string, ParamValue>;
}

/** Straight lines through (time, value); two points at one time make a step. */
export const ramp = (...points: Point[]): Signal => wave({ shape: 'piecewise', points });

const node = (net: string) => (net === 'GND' ? GROUND : net);

/**
 * One part, U1, with each pin on a net of the pin's name unless `pins` says otherwise. The net GND
 * is ground.
 *
 *     const bench = new Bench(diode, { pins: { K: 'GND' } }).inject('A', 1);
 *     bench.run(1e-3).at(bench.v('A'));
 */
export class Bench {
  readonly readouts: Readouts;
  /** The current into a pin of the part under test. */
  readonly i: (pin: string) => Signal;
  private readonly elements: Element[] = [];
  private readonly monitors: Monitor[] = [];
  private readonly outputs: Output[] = [];

  constructor(definition: PartDefinition, options: PartOptions = {}) {
    ({ readouts: this.readouts, i: this.i } = this.add('U1', definition, options));
  }

  /** A further part, wired in the same way. */
  add(ref: string, definition: PartDefinition, options: PartOptions = {}) {
    const values = valuesOf(definition, options.values);
    const pins = Object.fromEntries(
      definition.symbol(values).pins.map(({ name }) => [name, node(options.pins?.[name] ?? name)]),
    );
    const instance = { ambient: 25, ...options, ref, values, pins };
    const { elements, monitors, readouts } = buildModel(definition, instance);
    this.elements.push(...elements);
    this.monitors.push(...monitors);
    this.outputs.push(...readoutOutputs(ref, readouts));
    return { readouts, i: pinCurrents(definition, instance) };
  }

  v(net: string, from = 'GND'): Signal {
    return voltage(node(net), node(from));
  }

  /** A voltage source from ground to a net, behind `ohms` if given. */
  drive(net: string, volts: Value, ohms = 0): this {
    const inner = ohms > 0 ? `source${this.elements.length}` : net;
    this.put(inner, 'GND', { kind: 'voltage', value: toSignal(volts) });
    return ohms > 0 ? this.resistor(inner, net, ohms) : this;
  }

  /** A current source from ground into a net. */
  inject(net: string, amps: Value): this {
    return this.put('GND', net, { kind: 'current', value: toSignal(amps) });
  }

  resistor(a: string, b: string, ohms: number): this {
    return this.put(a, b, { kind: 'resistor', ohms });
  }

  capacitor(a: string, b: string, farads: number, initial = 0): this {
    return this.put(a, b, { kind: 'capacitor', farads, initial });
  }

  get circuit(): Circuit {
    return { elements: [...this.elements], monitors: this.monitors, outputs: this.outputs };
  }

  run(stop: number, options: Omit<RunOptions, 'stop'> = {}) {
    const { circuit, readouts } = this;
    const simulation = simulate(circuit, { ...options, stop });
    const at = (signal: Signal, time = stop) => simulation.valuesAt(time, [signal])[0];
    const over = (signal: Signal, from: number, to: number) =>
      simulation.replay(from, to, [signal], 1).traces[0];
    return {
      simulation,
      events: simulation.events,
      at,
      mean: (signal: Signal, from = 0, to = stop) => over(signal, from, to).mean[0],
      rms: (signal: Signal, from = 0, to = stop) => over(signal, from, to).rms[0],
      min: (signal: Signal, from = 0, to = stop) => over(signal, from, to).min[0],
      max: (signal: Signal, from = 0, to = stop) => over(signal, from, to).max[0],
      /** The time of a crossing, or null. */
      when(signal: Signal, level: number, edge: 'rise' | 'fall', count: number | 'last' = 1) {
        const measurements: Measurement[] = [
          { name: 't', kind: 'when', signal, level, edge, count },
        ];
        return simulate(circuit, { ...options, stop, measurements }).measurements().t;
      },
      /** The name of the state of the part under test. */
      state: (time = stop) =>
        readouts.states?.find(({ when }) => at(levelOf(when), time) > 0.5)?.name,
    };
  }

  private put(plus: string, minus: string, kind: object): this {
    const id = `bench${this.elements.length}`;
    this.elements.push({ id, part: id, plus: node(plus), minus: node(minus), ...kind } as Element);
    return this;
  }
}
