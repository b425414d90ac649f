import { definitionFor } from '../../netlist';
import type { Catalogue } from '../../parts/catalogue';
import type { Pin } from '../../parts/kit/symbol';
import type { Part, Position, Schematic } from '../../schematic/document';
import { outlineOf, placedPin, placedPins, wirePoints } from '../../schematic/geometry';
import { netNameOf, type Net } from '../../schematic/nets';
import { difference, liesOn, orthogonal, pointKey, samePoint } from '../../schematic/plane';
import { segmentsOf, shifted, snap, type Segment } from '../../schematic/plane';
import { boundsOf } from '../../schematic/sheet-contents';
import type { Board, BoardPart } from './board';

/** One KiCad symbol. Each member of a block is its own. */
export interface Placed extends BoardPart {
  readonly drawn: Part;
}

/** All that belongs to one net on the sheet. */
export interface DrawnNet {
  readonly net: Net;
  readonly pins: Pin[];
  /** Its grounds and labels. */
  readonly markers: Part[];
  readonly segments: Segment[];
}

export interface Placement {
  readonly symbols: readonly Placed[];
  readonly wired: readonly DrawnNet[];
  /** Nets that touch another where they are drawn. They get a label on each pin, and no wires. */
  readonly labelled: readonly DrawnNet[];
}

const SPARE_GAP = 80;

/** A member stands where the pin that it shares with no other member is drawn. */
function drawnPart(catalogue: Catalogue, { component }: BoardPart, block: Part): Part {
  const own = { ...block, type: component.type, refs: [component.ref], values: component.values };
  const members = definitionFor({ catalogue, type: block.type }).members ?? [];
  const uses = members.flatMap(({ pins }) => Object.values(pins));
  const anchor = component.pins.find(
    ({ drawnAs }) => uses.filter((name) => name === drawnAs).length === 1,
  );
  const [from, to] = anchor
    ? [placedPin(catalogue, own, anchor.name), placedPin(catalogue, block, anchor.drawnAs)]
    : [];
  return from && to ? { ...own, ...shifted(own, difference(to, from)) } : own;
}

function wiringsOf(schematic: Schematic, symbols: readonly Placed[], board: Board): DrawnNet[] {
  const wirings = new Map<Net | undefined, DrawnNet>();
  for (const net of board.nets.all) {
    const markers = net.markers
      .map(({ part }) => schematic.parts[part])
      .filter((marker) => netNameOf(schematic.catalogue, marker));
    const segments = net.wires.flatMap((id) =>
      segmentsOf(wirePoints(schematic, schematic.wires[id])),
    );
    wirings.set(net, { net, pins: [], markers, segments });
  }
  for (const { component, drawn } of symbols) {
    placedPins(schematic.catalogue, drawn).forEach((pin, index) => {
      const { drawnAs, mayBeOpen } = component.pins[index];
      const wiring = wirings.get(board.nets.at({ part: component.part, pin: drawnAs }));
      const onBlock =
        placedPin(schematic.catalogue, schematic.parts[component.part], drawnAs) ?? pin;
      const isLinked = wiring?.pins.some((other) => samePoint(other, pin));
      if (!isLinked) wiring?.segments.push(...segmentsOf(orthogonal([pin, onBlock])));
      wiring?.pins.push({ ...pin, optional: mayBeOpen });
    });
  }
  return [...wirings.values()];
}

export const connectionPoints = ({ pins, markers, segments }: DrawnNet): Position[] => [
  ...pins,
  ...markers,
  ...segments.flat(),
];

/** KiCad connects whatever touches, where we connect only the ends of a wire. */
function touching(wirings: readonly DrawnNet[]): Set<DrawnNet> {
  const lines = new Map<string, [Segment, DrawnNet][]>();
  const file = (key: string, entry: [Segment, DrawnNet]): void => {
    if (!lines.get(key)?.push(entry)) lines.set(key, [entry]);
  };
  for (const wiring of wirings) {
    for (const at of [...wiring.pins, ...wiring.markers]) file(`x${at.x}`, [[at, at], wiring]);
    for (const [a, b] of wiring.segments) {
      file(a.x === b.x ? `x${a.x}` : `y${a.y}`, [[a, b], wiring]);
    }
  }
  const found = new Set<DrawnNet>();
  for (const wiring of wirings) {
    for (const at of connectionPoints(wiring)) {
      for (const key of [`x${at.x}`, `y${at.y}`]) {
        for (const [segment, other] of lines.get(key) ?? []) {
          if (other !== wiring && liesOn(segment, at)) found.add(wiring).add(other);
        }
      }
    }
  }
  return found;
}

/** A part with a pin on a pin of another net moves to a row under the drawing. */
function keptApart(symbols: readonly Placed[], schematic: Schematic): Placed[] {
  const bounds = boundsOf(schematic);
  const netAt = new Map<string, string>();
  let left = bounds.x;
  return symbols.map((symbol) => {
    const { drawn, component } = symbol;
    const pins = placedPins(schematic.catalogue, drawn).map((pin) => [
      pointKey(pin),
      component.nets[pin.name],
    ]);
    if (pins.every(([at, net]) => (netAt.get(at) ?? net) === net)) {
      for (const [at, net] of pins) netAt.set(at, net);
      return symbol;
    }
    const box = outlineOf(schematic.catalogue, drawn);
    const by = { x: snap(left - box.x), y: snap(bounds.y + bounds.height + SPARE_GAP - box.y) };
    left += box.width + 2 * SPARE_GAP;
    return { ...symbol, drawn: { ...drawn, ...shifted(drawn, by) } };
  });
}

/** Lays the drawing out so that what touches in KiCad is exactly what is connected here. */
export function placementOf(schematic: Schematic, board: Board): Placement {
  const asDrawn = board.parts.map((part) => ({
    ...part,
    drawn: drawnPart(schematic.catalogue, part, schematic.parts[part.component.part]),
  }));
  const symbols = keptApart(asDrawn, schematic);
  const wirings = wiringsOf(schematic, symbols, board);
  const moved = new Set(
    symbols
      .filter((symbol, index) => symbol !== asDrawn[index])
      .flatMap(({ component }) => Object.values(component.nets)),
  );
  const staying = wirings.map((each) =>
    moved.has(each.net.name) ? { ...each, markers: [], segments: [] } : each,
  );
  const clashing = touching(staying);
  const needsLabels = (each: DrawnNet): boolean => clashing.has(each) || moved.has(each.net.name);
  return {
    symbols,
    wired: staying.filter((each) => !needsLabels(each)),
    labelled: staying.filter(needsLabels),
  };
}
