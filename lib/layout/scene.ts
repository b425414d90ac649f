import type { Catalogue } from '../parts/catalogue';
import type { Box } from '../parts/kit/symbol';
import { cachedForPart } from '../schematic/cached';
import type { Part, Position, Schematic, WireEnd } from '../schematic/document';
import {
  bodyOf,
  endKey,
  OUTWARD,
  placedPin,
  placedPins,
  wireLine,
  type WireLine,
} from '../schematic/geometry';
import { extentOf } from '../schematic/labels';
import { boxAround, contains, grown, overlap } from '../schematic/plane';
import { DisjointSets } from '../solver/disjoint-sets';

export type WiredSheet = Pick<Schematic, 'catalogue' | 'parts' | 'wires' | 'junctions'>;

/** What is joined by wires alone. Labels do not count: two wires that touch must share a dot. */
export type Group = string;

export interface GroupedLine extends Pick<WireLine, 'points' | 'box'> {
  readonly group: Group;
}

export interface Terminal extends Position {
  readonly group: Group;
  /** For a pin, the way in which its wire leaves. */
  readonly outward?: Position;
}

/** A part's body and the stubs of its pins, short of their tips. */
export const keepOutOf = cachedForPart((catalogue: Catalogue, part: Part): readonly Box[] => {
  const body = bodyOf(catalogue, part);
  const stubs = placedPins(catalogue, part).flatMap(({ x, y, side }) => {
    const length = {
      left: body.x - x,
      right: x - body.x - body.width,
      top: body.y - y,
      bottom: y - body.y - body.height,
    }[side];
    const inward = (by: number): Position => ({
      x: x - OUTWARD[side].x * by,
      y: y - OUTWARD[side].y * by,
    });
    return length > 2 ? grown(boxAround([inward(2), inward(length)]), 1) : [];
  });
  return [body, ...stubs];
});

/** What a wire must reckon with. Which things are joined is fixed when the scene is made. */
export class Scene {
  /** By wire id. A wire that waits to be routed is lifted out. */
  private readonly lines = new Map<string, WireLine>();
  private readonly sets = new DisjointSets();
  private readonly parts: { id: string; part: Part; extent: Box }[];
  private readonly junctions: { end: WireEnd; at: Position }[];

  constructor(readonly wiring: WiredSheet) {
    const { parts, wires, junctions } = wiring;
    this.parts = Object.keys(parts).map((id) => ({
      id,
      part: parts[id],
      extent: extentOf(wiring.catalogue, parts[id]),
    }));
    this.junctions = Object.keys(junctions).map((junction) => ({
      end: { junction },
      at: junctions[junction],
    }));
    const ids = Object.keys(wires);
    const lines = ids.map((id) => wireLine(wiring, wires[id]));
    for (const { keys } of lines) this.sets.join(keys[0], keys[1]);
    ids.forEach((id, index) => this.lay(id, lines[index]));
  }

  get catalogue(): Catalogue {
    return this.wiring.catalogue;
  }

  groupOf(end: WireEnd): Group {
    return this.sets.root(endKey(end));
  }

  /** Takes up a wire's present course. */
  lay(id: string, line = wireLine(this.wiring, this.wiring.wires[id])): void {
    if (line.placed) this.lines.set(id, line);
  }

  /** False if the wire was not in the scene. */
  lift(id: string): boolean {
    return this.lines.delete(id);
  }

  lineOf(id: string): GroupedLine | undefined {
    const line = this.lines.get(id);
    return line && { points: line.points, box: line.box, group: this.sets.root(line.keys[0]) };
  }

  /** The group of a wire, lifted or not. */
  groupOfWire(id: string): Group {
    return this.sets.root(this.lines.get(id)?.keys[0] ?? endKey(this.wiring.wires[id].from));
  }

  terminalOf(end: WireEnd): Terminal {
    const group = this.groupOf(end);
    if ('junction' in end) return { ...this.wiring.junctions[end.junction], group };
    const part = this.wiring.parts[end.part];
    const pin = placedPin(this.catalogue, part, end.pin);
    const { x, y } = pin ?? part;
    return { x, y, group, outward: pin && OUTWARD[pin.side] };
  }

  partsNear(box: Box): [string, Part][] {
    const near = grown(box, 1);
    return this.parts
      .filter(({ extent }) => overlap(near, extent))
      .map(({ id, part }) => [id, part]);
  }

  linesNear(box: Box): [string, GroupedLine][] {
    const near = grown(box, 1);
    const found: [string, GroupedLine][] = [];
    this.lines.forEach(
      (line, id) => overlap(near, line.box) && found.push([id, this.lineOf(id) as GroupedLine]),
    );
    return found;
  }

  /** The pins and junctions in a box. */
  terminalsIn(box: Box): Terminal[] {
    const pins = this.partsNear(box).flatMap(([id, part]) =>
      placedPins(this.catalogue, part)
        .filter((pin) => contains(box, pin))
        .map((pin) => ({ part: id, pin: pin.name })),
    );
    const junctions = this.junctions.filter(({ at }) => contains(box, at)).map(({ end }) => end);
    return [...pins, ...junctions].map((end) => this.terminalOf(end));
  }
}
