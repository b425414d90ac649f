import { definitionOf, type Catalogue } from '../parts/catalogue';
import { valuesOf } from '../parts/kit/values';
import { DisjointSets } from '../solver/disjoint-sets';
import type { Part, Schematic, WireEnd } from './document';
import { endKey, symbolOf } from './geometry';
import { compareNaturally } from './order';

export interface PinRef {
  /** The part's id. */
  readonly part: string;
  readonly pin: string;
}

export interface Net {
  /**
   * Unique whatever the letter case. It is the first of `labels`, or else names one pin of the net
   * (`U1.FB`), so it depends neither on ids nor on where things are drawn.
   */
  readonly name: string;
  /** The names that grounds and labels give it; grounds first. */
  readonly labels: readonly string[];
  /** The pins of its components. */
  readonly pins: readonly PinRef[];
  /** The pins of its grounds and labels. */
  readonly markers: readonly PinRef[];
  readonly wires: readonly string[];
  readonly junctions: readonly string[];
}

export interface Nets {
  /** In order of name. Every pin is on one, be it alone. */
  readonly all: readonly Net[];
  /** The net at a pin or a junction. */
  at(end: WireEnd): Net | undefined;
  ofWire(id: string): Net | undefined;
  /** By its name or any of its labels, in any letter case. */
  named(name: string): Net | undefined;
}

type Connections = Pick<Schematic, 'catalogue' | 'parts' | 'wires' | 'junctions'>;

interface GrowingNet extends Net {
  name: string;
  labels: string[];
  pins: PinRef[];
  markers: PinRef[];
  wires: string[];
  junctions: string[];
}

/** The name that a ground or a label gives to its net; undefined for any other part. */
export function netNameOf(catalogue: Catalogue, part: Part): string | undefined {
  const definition = definitionOf(catalogue, part.type);
  return definition?.netName?.(valuesOf(definition, part.values)).trim();
}

function labelsOf({ catalogue, parts }: Connections, markers: readonly PinRef[]): string[] {
  const labels = markers
    .map(({ part }) => ({ name: netNameOf(catalogue, parts[part]) ?? '', type: parts[part].type }))
    .filter(({ name }) => name !== '')
    .sort((a, b) => compareNaturally(a.type, b.type) || compareNaturally(a.name, b.name));
  const distinct = new Map<string, string>();
  for (const { name } of labels) {
    if (!distinct.has(name.toLowerCase())) distinct.set(name.toLowerCase(), name);
  }
  return [...distinct.values()];
}

/** A chip's pin says more about a net than a resistor's does. */
function nameFromPins({ catalogue, parts }: Connections, pins: readonly PinRef[]): string {
  const names = pins
    .map(({ part, pin }) => ({
      name: `${parts[part].refs[0] ?? parts[part].type}.${pin}`,
      rank: symbolOf(catalogue, parts[part]).pins.length,
    }))
    .sort((a, b) => b.rank - a.rank || compareNaturally(a.name, b.name));
  return names[0]?.name ?? 'unconnected';
}

/** Wire ends, and labels of the same name, decide what is connected. Positions never do. */
export function findNets(schematic: Connections): Nets {
  const sets = new DisjointSets();
  const pins = new Map<string, PinRef>();
  const markers = new Set<string>();
  for (const [id, part] of Object.entries(schematic.parts)) {
    const name = netNameOf(schematic.catalogue, part);
    if (name !== undefined) markers.add(id);
    for (const pin of symbolOf(schematic.catalogue, part).pins) {
      const end = { part: id, pin: pin.name };
      pins.set(endKey(end), end);
      if (name) sets.join(endKey(end), `label:${name.toLowerCase()}`);
    }
  }
  for (const { from, to } of Object.values(schematic.wires)) {
    sets.join(endKey(from), endKey(to));
    // The pins of an unknown part are known only from its wires.
    for (const end of [from, to]) if ('part' in end) pins.set(endKey(end), end);
  }

  const byRoot = new Map<string, GrowingNet>();
  const netAt = (end: WireEnd): GrowingNet => {
    const root = sets.root(endKey(end));
    let net = byRoot.get(root);
    if (!net) {
      net = { name: '', labels: [], pins: [], markers: [], wires: [], junctions: [] };
      byRoot.set(root, net);
    }
    return net;
  };
  for (const end of pins.values()) netAt(end)[markers.has(end.part) ? 'markers' : 'pins'].push(end);
  for (const [id, wire] of Object.entries(schematic.wires)) netAt(wire.from).wires.push(id);
  for (const junction of Object.keys(schematic.junctions))
    netAt({ junction }).junctions.push(junction);

  const all = [...byRoot.values()];
  const byName = new Map<string, Net>();
  for (const net of all) {
    net.labels = labelsOf(schematic, net.markers);
    net.name = net.labels[0] ?? '';
    for (const label of net.labels) byName.set(label.toLowerCase(), net);
  }
  for (const net of all.filter(({ name }) => name === '')) {
    const stem = nameFromPins(schematic, net.pins);
    net.name = stem;
    for (let n = 2; byName.has(net.name.toLowerCase()); n++) net.name = `${stem}_${n}`;
    byName.set(net.name.toLowerCase(), net);
  }

  const at = (end: WireEnd): Net | undefined => byRoot.get(sets.root(endKey(end)));
  return {
    all: all.sort((a, b) => compareNaturally(a.name, b.name)),
    at,
    ofWire: (id) => (Object.hasOwn(schematic.wires, id) ? at(schematic.wires[id].from) : undefined),
    named: (name) => byName.get(name.trim().toLowerCase()),
  };
}
