import { definitionOf } from '../../parts/catalogue';
import { blankSchematic, type Position, type Schematic } from '../../schematic/document';
import { placedPin } from '../../schematic/geometry';
import { findNets } from '../../schematic/nets';
import { ORIGIN, UPRIGHT } from '../arrange';
import { addedTo, insert, partFragment } from '../fragment';
import { perform, startHistory, type Command, type History } from '../history';
import { NOTHING, type Selection } from '../selection';
import { drawWire } from '../wires';

/** Draws with the editor's own commands. Parts go by reference, and pins as `R1.2`. */
export class Drawing {
  history: History;

  constructor(doc = blankSchematic()) {
    this.history = startHistory(doc);
  }

  get doc(): Schematic {
    return this.history.doc;
  }

  run(command: Command): this {
    this.history = perform(this.history, command);
    return this;
  }

  /** Gives the new part's id. */
  add(type: string, x: number, y: number, turns: 0 | 1 | 2 | 3 = 0, values = {}): string {
    const before = this.doc;
    const motion = { ...UPRIGHT, turns, pivot: ORIGIN, by: { x, y } };
    this.run(
      insert(partFragment(definitionOf(this.doc.catalogue, type)!, values), motion, { join: true }),
    );
    return addedTo(before, this.doc).parts[0];
  }

  id(ref: string): string {
    return Object.keys(this.doc.parts).find((id) => this.doc.parts[id].refs.includes(ref))!;
  }

  select(...refs: string[]): Selection {
    return { ...NOTHING, parts: refs.map((ref) => this.id(ref)) };
  }

  at(stop: string | Position): Position {
    if (typeof stop !== 'string') return stop;
    const [ref, pin] = stop.split('.');
    const { x, y } = placedPin(this.doc.catalogue, this.doc.parts[this.id(ref)], pin)!;
    return { x, y };
  }

  wire(...stops: (string | Position)[]): this {
    return this.run(drawWire(stops.map((stop) => this.at(stop))));
  }
}

/** Each net that joins two or more pins of components, as `R1.2 R2.1`. */
export const connectionsOf = (doc: Schematic): string[] =>
  findNets(doc)
    .all.filter(({ pins }) => pins.length > 1)
    .map(({ pins }) =>
      pins
        .map(({ part, pin }) => `${doc.parts[part].refs[0]}.${pin}`)
        .sort()
        .join(' '),
    )
    .sort();
