import { idSource, type Position, type Wire, type WireEnd } from '../schematic/document';
import { endKey, endPosition, placedPins, wireLine } from '../schematic/geometry';
import {
  contains,
  distance,
  liesOn,
  orthogonal,
  pointKey,
  samePoint,
  segmentsOf,
} from '../schematic/plane';
import { passesThrough } from './contacts';
import type { WiredSheet } from './scene';

/** A frozen wire along a line that includes its ends. */
export const wireAlong = (from: WireEnd, to: WireEnd, points: readonly Position[] = []): Wire =>
  Object.freeze({ from, to, corners: orthogonal(points).slice(1, -1) });

export function addWire(wiring: WiredSheet, wire: Wire): string {
  const id = idSource(wiring.wires, 'w')();
  wiring.wires[id] = wire;
  return id;
}

export function addJunction(wiring: WiredSheet, { x, y }: Position): WireEnd {
  const junction = idSource(wiring.junctions, 'j')();
  wiring.junctions[junction] = Object.freeze({ x, y });
  return { junction };
}

/** What lies at a point: pins and junctions, and the ids of wires that pass without ending there. */
export function thingsAt(
  wiring: WiredSheet,
  point: Position,
): { ends: WireEnd[]; wires: string[] } {
  const ends: WireEnd[] = [];
  for (const part in wiring.parts) {
    for (const pin of placedPins(wiring.catalogue, wiring.parts[part]))
      if (samePoint(pin, point)) ends.push({ part, pin: pin.name });
  }
  for (const junction in wiring.junctions) {
    if (samePoint(wiring.junctions[junction], point)) ends.push({ junction });
  }
  const wires = Object.keys(wiring.wires).filter((id) => {
    const { points, box } = wireLine(wiring, wiring.wires[id]);
    if (!contains(box, point) || !passesThrough(points, point)) return false;
    return !samePoint(points[0], point) && !samePoint(points[points.length - 1], point);
  });
  return { ends, wires };
}

/** Cuts a wire in two where it passes an end, and joins both halves to that end. */
export function tap(wiring: WiredSheet, id: string, end: WireEnd): void {
  const wire = wiring.wires[id];
  const at = endPosition(wiring, end);
  const { points } = wireLine(wiring, wire);
  const cut = segmentsOf(points).findIndex((segment) => liesOn(segment, at)) + 1;
  wiring.wires[id] = wireAlong(wire.from, end, [...points.slice(0, cut), at]);
  addWire(wiring, wireAlong(end, wire.to, [at, ...points.slice(cut)]));
}

interface Vertex {
  readonly at: Position;
  /** By `endKey`. */
  readonly pins: Map<string, WireEnd>;
  readonly neighbours: Set<Vertex>;
  junction?: string;
  /** True where a wire was left open, which the user may yet go on from. */
  open?: boolean;
}

/** A group's wires as they look: a graph in which lines that overlap are one. */
function graphOf(wiring: WiredSheet, wires: readonly Wire[]): Vertex[] {
  const vertices = new Map<string, Vertex>();
  const vertexAt = ({ x, y }: Position): Vertex => {
    const key = pointKey({ x, y });
    if (!vertices.has(key))
      vertices.set(key, { at: { x, y }, pins: new Map(), neighbours: new Set() });
    return vertices.get(key) as Vertex;
  };
  const lines = wires.map((wire) => wireLine(wiring, wire).points);
  lines.flat().forEach(vertexAt);
  for (const end of wires.flatMap(({ from, to }) => [from, to])) {
    const vertex = vertexAt(endPosition(wiring, end));
    if ('part' in end) vertex.pins.set(endKey(end), end);
    else {
      vertex.open = vertex.junction === undefined;
      vertex.junction ??= end.junction;
    }
  }
  const all = [...vertices.values()];
  for (const segment of lines.flatMap(segmentsOf)) {
    const on = all
      .filter(({ at }) => liesOn(segment, at))
      .sort((a, b) => distance(segment[0], a.at) - distance(segment[0], b.at));
    for (let i = 1; i < on.length; i++) {
      on[i].neighbours.add(on[i - 1]);
      on[i - 1].neighbours.add(on[i]);
    }
  }
  return all;
}

/** Removes the spurs that are left where a wire ran out along another and back. */
function prune(vertices: readonly Vertex[]): void {
  for (let vertex of vertices) {
    while (vertex.neighbours.size === 1 && vertex.pins.size === 0 && !vertex.open) {
      const [next] = vertex.neighbours;
      vertex.neighbours.clear();
      next.neighbours.delete(vertex);
      vertex = next;
    }
  }
}

/** Each run of the graph from one pin, fork or open end to the next. It uses up the graph's edges. */
function runsOf(vertices: readonly Vertex[]): Vertex[][] {
  const stops = new Set(
    vertices.filter((vertex) => vertex.pins.size > 0 || vertex.neighbours.size !== 2),
  );
  const runs: Vertex[][] = [];
  for (const stop of stops) {
    while (stop.neighbours.size > 0) {
      const run = [stop];
      do {
        const last = run[run.length - 1];
        const [next] = last.neighbours;
        last.neighbours.delete(next);
        next.neighbours.delete(last);
        run.push(next);
      } while (!stops.has(run[run.length - 1]));
      if (run[run.length - 1] !== stop) runs.push(run);
    }
  }
  return runs;
}

/** The same text for a wire whichever way round it is stored. */
function signature({ from, to, corners }: Wire): string {
  const stops = [endKey(from), ...corners.map(pointKey), endKey(to)];
  return JSON.stringify(stops[0] < stops[stops.length - 1] ? stops : stops.reverse());
}

/**
 * Stores the wires of one group as they look: overlaps become one wire, each fork has a junction,
 * and no junction stands in the middle of a run. A wire that stays as it was keeps its id.
 */
export function tidyGroup(wiring: WiredSheet, ids: readonly string[]): void {
  const old = ids.map((id) => wiring.wires[id]);
  const vertices = graphOf(wiring, old);
  prune(vertices);

  const used = new Set<string>();
  const endOf = (vertex: Vertex): WireEnd => {
    const [pin] = vertex.pins.values();
    if (pin) return pin;
    vertex.junction ??= (addJunction(wiring, vertex.at) as { junction: string }).junction;
    used.add(vertex.junction);
    return { junction: vertex.junction };
  };
  const wires = runsOf(vertices).map((run) =>
    wireAlong(
      endOf(run[0]),
      endOf(run[run.length - 1]),
      run.map(({ at }) => at),
    ),
  );
  for (const { pins } of vertices) {
    const [first, ...others] = pins.values();
    wires.push(...others.map((other) => wireAlong(first, other)));
  }

  const fresh = new Map(wires.map((wire) => [signature(wire), wire]));
  const spare = ids.filter((id) => !fresh.delete(signature(wiring.wires[id])));
  for (const wire of fresh.values()) {
    const id = spare.shift();
    if (id === undefined) addWire(wiring, wire);
    else wiring.wires[id] = wire;
  }
  for (const id of spare) delete wiring.wires[id];
  for (const end of old.flatMap(({ from, to }) => [from, to])) {
    if ('junction' in end && !used.has(end.junction)) delete wiring.junctions[end.junction];
  }
}
