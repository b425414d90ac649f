import { bare, type Graph } from '../../solver/graph';
import { voltage, type Element } from '../../solver/language';
import { diodeModel, Formulas } from './formulas';
import type { Listing } from './listing';
import { printNumber } from './names';
import { printWaveform } from './sources';
import { needingStrays } from './strays';

type Line = { readonly letter: string; readonly rest: () => string };

/** Prints a circuit's elements, with a 0 V source in series with each whose current is read. */
export class Elements {
  readonly formulas: Formulas;
  private readonly byId: Map<
    string,
    { element: Element; line: Line; name: string; meter?: string }
  >;

  constructor(
    private readonly listing: Listing,
    private readonly graph: Graph,
    private readonly fromRest: boolean,
  ) {
    this.formulas = new Formulas(listing, graph, (id) => this.currentOf(id));
    const { elements } = graph.circuit;
    const read = new Set(graph.signalsOf('current').map(({ element }) => element));
    const seen = new Set<string>();
    const entries = elements.map((element) => {
      const line = this.lineOf(element);
      // The element that is of the part's own kind takes the part's name.
      const isMain = element.part[0]?.toUpperCase() === line.letter && !seen.has(element.part);
      if (isMain) seen.add(element.part);
      const name = listing.name(line.letter, isMain ? element.part : `${line.letter}${element.id}`);
      const needsMeter = read.has(element.id) && !'RV'.includes(line.letter);
      const meter = needsMeter ? listing.name('V', `V${name}`) : undefined;
      return [element.id, { element, line, name, meter }] as const;
    });
    this.byId = new Map(entries);
  }

  print(): void {
    const { listing } = this;
    for (const { element, line, name, meter } of this.byId.values()) {
      listing.within(element.part, () => {
        const [plus, minus] = [listing.node(element.plus), listing.node(element.minus)];
        const end = meter ? listing.newNode('meter') : minus;
        listing.add(name, [plus, end], line.rest());
        if (meter) listing.add(meter, [end, minus], '0');
      });
    }
    for (const { id, part, plus, minus } of needingStrays(this.graph.circuit.elements)) {
      const ends = [listing.node(plus), listing.node(minus)];
      listing.within(part, () =>
        listing.add(listing.name('X', `X${id}_stray`), ends, listing.cell('stray')),
      );
    }
    for (const { part, inductors, k } of this.graph.circuit.couplings ?? []) {
      const names = inductors.map((id) => this.entry(id).name).join(' ');
      listing.within(this.entry(inductors[0]).element.part, () =>
        listing.add(listing.name('K', part), [], `${names} ${printNumber(k)}`),
      );
    }
  }

  private entry(id: string) {
    const entry = this.byId.get(id);
    if (!entry) throw new Error(`The circuit has no element ${id}.`);
    return entry;
  }

  private currentOf(id: string): string {
    const { listing, formulas } = this;
    const { element, name, meter } = this.entry(id);
    if (element.kind === 'resistor') {
      return `(${formulas.signal(voltage(element.plus, element.minus))}/(${printNumber(element.ohms)}))`;
    }
    const amps = `i(${meter ?? name})`;
    if (listing.shareScope(element.part, listing.part)) return amps;
    return `v(${listing.within(element.part, () => formulas.onNode('amps', amps))})`;
  }

  private lineOf(element: Element): Line {
    const line = (letter: string, text: string): Line => ({ letter, rest: () => text });
    const starting = (initial = 0): string =>
      initial && this.fromRest ? ` IC=${printNumber(initial)}` : '';
    if (element.kind === 'resistor') return line('R', printNumber(element.ohms));
    if (element.kind === 'capacitor')
      return line('C', printNumber(element.farads) + starting(element.initial));
    if (element.kind === 'inductor' && element.saturation) {
      const { henries, saturation, initial = 0 } = element;
      const values = { henries, knee: saturation.amps, saturated: saturation.henries, initial };
      return line('X', this.listing.cell('choke', values));
    }
    if (element.kind === 'inductor')
      return line('L', printNumber(element.henries) + starting(element.initial));
    const value = bare(element.value);
    const letter = element.kind === 'voltage' ? 'V' : 'I';
    if (value.op === 'constant') return line(letter, printNumber(value.value));
    if (value.op === 'wave' && letter === 'V') return line(letter, printWaveform(value.wave));
    if (value.op === 'junction' && letter === 'I') {
      const across = bare(value.of);
      if (
        across.op === 'voltage' &&
        across.plus === element.plus &&
        across.minus === element.minus
      ) {
        return line('D', diodeModel(this.listing, value.junction));
      }
    }
    return { letter: 'B', rest: () => `${letter}=${this.formulas.signal(value)}` };
  }
}
