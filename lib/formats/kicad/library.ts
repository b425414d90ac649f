import { definitionFor } from '../../netlist';
import { libraryIdOf, type Catalogue } from '../../parts/catalogue';
import { fittingOf } from '../../parts/kit/packages';
import type { Part } from '../../schematic/document';
import { drawableValues, symbolOf } from '../../schematic/geometry';
import { LIBRARY } from './board';
import { print, quoted, type Expression } from './expression';
import { drawSymbol, HIDDEN } from './graphics';

/** The symbols that a schematic embeds: one for each different drawing and pinout of a kind of part. */
export class Library {
  readonly symbols: Expression[] = [];
  private readonly ids = new Map<string, string>();
  private readonly counts = new Map<string, number>();

  constructor(private readonly catalogue: Catalogue) {}

  /** Gives the symbol's library id. */
  add(part: Part, powerNet?: string): string {
    const { catalogue } = this;
    const definition = definitionFor({ catalogue, type: part.type });
    const { prefix } = definition;
    // A project's own id can hold characters that KiCad forbids in the name of a symbol.
    const id = libraryIdOf(catalogue, part.type);
    const { pads } = fittingOf(definition, drawableValues(definition, part.values));
    const drawing = drawSymbol(symbolOf(catalogue, part), pads, powerNet);
    const key = id + print(drawing);
    const known = this.ids.get(key);
    if (known) return known;
    const count = (this.counts.get(id) ?? 0) + 1;
    const name = count > 1 ? `${id}-${count}` : id;
    this.counts.set(id, count);
    this.ids.set(key, `${LIBRARY}:${name}`);
    const field = (label: string, text: string, index: number): Expression => [
      ...['property', quoted(label), quoted(text)],
      ...[['id', index], ['at', 0, 0, 0], HIDDEN],
    ];
    this.symbols.push([
      ...['symbol', quoted(`${LIBRARY}:${name}`)],
      ...(powerNet ? [['power']] : []),
      ['pin_numbers', 'hide'],
      ['pin_names', 'hide'],
      field('Reference', powerNet ? '#PWR' : prefix, 0),
      field('Value', powerNet ?? name, 1),
      ['symbol', quoted(`${name}_1_1`), ...drawing],
    ]);
    return `${LIBRARY}:${name}`;
  }
}
