import type { Position, Schematic, WireEnd } from '../schematic/document';
import { placedPins } from '../schematic/geometry';
import { distance, liesOn, orthogonal, pointKey, samePoint, segmentsOf } from '../schematic/plane';

/** Cuts a polyline at each of `stops` that lies on it. Its own two ends are among them. */
function cut(line: readonly Position[], stops: readonly Position[]): Position[][] {
  const pieces: Position[][] = [];
  let piece = [line[0]];
  for (const segment of segmentsOf(line)) {
    const [start, end] = segment;
    const met = stops.filter((stop) => liesOn(segment, stop) && !samePoint(stop, start));
    for (const stop of met.sort((a, b) => distance(start, a) - distance(start, b))) {
      pieces.push([...piece, stop]);
      piece = [stop];
    }
    if (!samePoint(piece[piece.length - 1], end)) piece.push(end);
  }
  return pieces;
}

/** Turns drawn lines into the wires and junctions that connect all that they touch. */
export function connect(
  { catalogue, parts }: Pick<Schematic, 'catalogue' | 'parts'>,
  drawn: readonly (readonly Position[])[],
): Pick<Schematic, 'wires' | 'junctions'> {
  const wires: Schematic['wires'] = {};
  const junctions: Schematic['junctions'] = {};
  const add = (from: WireEnd, to: WireEnd, corners: Position[]): void => {
    wires[`w${Object.keys(wires).length + 1}`] = { from, to, corners };
  };

  const stops = new Map<string, { at: Position; end: WireEnd }>();
  for (const [id, part] of Object.entries(parts)) {
    for (const { name, x, y } of placedPins(catalogue, part)) {
      const [at, end] = [
        { x, y },
        { part: id, pin: name },
      ];
      const touched = stops.get(pointKey(at));
      if (touched) add(touched.end, end, []);
      else stops.set(pointKey(at), { at, end });
    }
  }
  const endAt = (at: Position): WireEnd => {
    const known = stops.get(pointKey(at));
    if (known) return known.end;
    const end = { junction: `j${Object.keys(junctions).length + 1}` };
    junctions[end.junction] = at;
    stops.set(pointKey(at), { at, end });
    return end;
  };

  const lines = drawn.map(orthogonal).filter((line) => line.length > 1);
  for (const line of lines) [line[0], line[line.length - 1]].forEach(endAt);
  const places = [...stops.values()].map(({ at }) => at);
  for (const piece of lines.flatMap((line) => cut(line, places))) {
    add(endAt(piece[0]), endAt(piece[piece.length - 1]), piece.slice(1, -1));
  }
  return { wires, junctions };
}
