import type { Signal } from '../language';
import { Readout, type Formula } from '../observe/readout';
import type { Equations } from './equations';
import { outputTerms } from './output-terms';
import type { LinearTerms } from './sparse-rows';

/** Works out any signal from its own copy of one solution and of the logic's levels. */
export class SignalReader {
  readonly levels: Uint8Array;
  private readonly slots: Float64Array;
  private readonly readout: Readout;
  private readonly formulas = new Map<Signal, Formula>();
  private readonly outputs: LinearTerms[] = [];
  private values = new Float64Array();
  private valuesAreFresh = false;

  constructor(
    private readonly equations: Equations,
    slotCount: number,
  ) {
    this.slots = new Float64Array(slotCount);
    this.levels = new Uint8Array(equations.graph.conditions.length);
    this.readout = new Readout(equations.graph, this.levels);
  }

  load(slots: Float64Array, levels: Uint8Array): void {
    this.slots.set(slots);
    this.levels.set(levels);
    this.valuesAreFresh = false;
  }

  read(signal: Signal): number {
    const { outputs, slots } = this;
    const formula = this.formulas.get(signal) ?? this.compile(signal);
    for (let k = 0; !this.valuesAreFresh && k < outputs.length; k++) {
      let total = 0;
      for (const term of outputs[k]) total += term[1] * slots[term[0]];
      this.values[k] = total;
    }
    this.valuesAreFresh = true;
    return formula(this.values, slots[this.equations.compiler.timeSlot]);
  }

  private compile(signal: Signal): Formula {
    const { readout, outputs } = this;
    const formula = readout.formulaOf(signal);
    this.formulas.set(signal, formula);
    for (const output of readout.outputs.slice(outputs.length)) {
      outputs.push(outputTerms(this.equations, output));
    }
    this.values = new Float64Array(outputs.length);
    this.valuesAreFresh = false;
    return formula;
  }
}
