import { definitionOf } from '../../parts/catalogue';
import { idSource, type WireEnd } from '../../schematic/document';
import { endKey, placedPins } from '../../schematic/geometry';
import { designOf, type Design } from '../design';

/** The design with a wire for each part, such as a loop probe, that is only copper on a board. */
export function bridged(design: Design): Design {
  const { schematic } = design;
  const links = Object.entries(schematic.parts).filter(
    ([, { type }]) => definitionOf(schematic.catalogue, type)?.joinsPins,
  );
  if (links.length === 0) return design;
  const parts = { ...schematic.parts };
  const wires = { ...schematic.wires };
  const junctions = { ...schematic.junctions };
  const [nextWire, nextJunction] = [idSource(wires, 'w'), idSource(junctions, 'j')];
  const standIns = new Map<string, WireEnd>();
  for (const [part, link] of links) {
    const [from, to] = placedPins(schematic.catalogue, link).map(({ name, x, y }) => {
      const junction = nextJunction();
      junctions[junction] = { x, y };
      standIns.set(endKey({ part, pin: name }), { junction });
      return { junction };
    });
    wires[nextWire()] = { from, to, corners: [] };
    delete parts[part];
  }
  for (const [id, wire] of Object.entries(wires)) {
    const [from, to] = [wire.from, wire.to].map((end) => standIns.get(endKey(end)) ?? end);
    wires[id] = { ...wire, from, to };
  }
  return designOf({ ...schematic, parts, wires, junctions });
}
