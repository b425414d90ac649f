import { definitionOf } from '@/lib/parts/catalogue';
import type { Box } from '@/lib/parts/kit/symbol';
import type { Position, Schematic } from '@/lib/schematic/document';
import { bodyOf, drawableValues, wirePoints } from '@/lib/schematic/geometry';
import { labelBox } from '@/lib/schematic/labels';
import type { Net } from '@/lib/schematic/nets';
import { boxAround, difference, distance, segmentsOf } from '@/lib/schematic/plane';
import { formatValue } from '@/lib/units';
import { NET_SIGNAL, type PartState, type Sample } from '@/lib/worker/protocol';
import { netsOf } from '@/components/state/editor';
import { voltageOf } from '@/components/state/run/probes';
import { componentsOf } from '@/components/state/targets';

/** One thing that the drawing shows, and where it belongs. */
export interface Reading {
  readonly kind: 'voltage' | 'current' | 'state';
  /** The net or the reference. */
  readonly name: string;
  readonly signal: string;
  /** The signal, as a user would write it to probe it. */
  readonly probe: string;
  /** Where there is not room for all, the lowest ranks are shown. */
  readonly rank: number;
  /** What it may stand beside, the best first. */
  readonly anchors: readonly Box[];
  /** Its part's label. Right under it, there is no doubt whose value it is. */
  readonly label?: Box;
  /** The way in which a positive current flows. */
  readonly direction?: Position;
  /** For a part that glows, the current at which it is fully lit. */
  readonly fullGlow?: number;
  /** The ids of what it is about. */
  readonly parts: readonly string[];
  readonly wires: readonly string[];
}

const MOST_ANCHORS = 6;

function netReading(doc: Schematic, net: Net): Reading[] {
  const isGround = net.markers.some(({ part }) => /ground$/.test(doc.parts[part].type));
  if (isGround || net.wires.length === 0) return [];
  const alongWires = net.wires
    .flatMap((id) => segmentsOf(wirePoints(doc, doc.wires[id])))
    .map((segment) => ({ box: boxAround(segment), length: distance(...segment) }))
    // A value reads best along a horizontal wire.
    .sort((a, b) => b.length + 2 * b.box.width - (a.length + 2 * a.box.width))
    .slice(0, MOST_ANCHORS)
    .map(({ box }) => box);
  const anchors = [
    ...net.markers.slice(0, 2).map(({ part }) => bodyOf(doc.catalogue, doc.parts[part])),
    ...alongWires,
  ];
  const rank = net.labels.length > 0 ? 2 : 4;
  const { name, wires } = net;
  const signals = { signal: NET_SIGNAL + name, probe: voltageOf(name) };
  return [{ kind: 'voltage', name, ...signals, rank, anchors, parts: [], wires }];
}

function partReadings({ catalogue, parts }: Schematic, id: string): Reading[] {
  const part = parts[id];
  const definition = definitionOf(catalogue, part.type);
  if (!definition) return [];
  const amps = definition.roles?.(drawableValues(definition, part.values)).string?.amps;
  return componentsOf(catalogue, part).flatMap(({ ref, pins }): Reading[] => {
    const ends = [...pins.values()];
    const anchors = [definition.members ? boxAround(ends) : bodyOf(catalogue, part)];
    const of = (signal: string) => ({
      name: ref,
      signal,
      probe: signal,
      anchors,
      parts: [id],
      wires: [],
    });
    if (definition.category === 'Controllers')
      return [{ kind: 'state', ...of(`tj(${ref})`), rank: 0 }];
    const [from, to] = definition.path?.map((name) => pins.get(name)) ?? ends;
    if (!from || !to || (!definition.path && ends.length > 2)) return [];
    const along = difference(to, from);
    return [
      {
        kind: 'current',
        ...of(`i(${ref})`),
        rank: amps ? 1 : definition.simulationOnly ? 3 : 5,
        // An LED conducts one way only, and strings stand too close together for an arrow.
        direction: amps
          ? undefined
          : Math.abs(along.x) > Math.abs(along.y)
            ? { x: Math.sign(along.x), y: 0 }
            : { x: 0, y: Math.sign(along.y) },
        label: definition.members ? undefined : labelBox(catalogue, part),
        fullGlow: amps,
      },
    ];
  });
}

export const readingsOf = (doc: Schematic): Reading[] =>
  [
    ...netsOf(doc).all.flatMap((net) => netReading(doc, net)),
    ...Object.keys(doc.parts).flatMap((id) => partReadings(doc, id)),
  ].sort((a, b) => a.rank - b.rank);

export interface Shown {
  readonly text: string;
  readonly tone?: PartState['tone'];
  /** The sign of a current. It is 0 if the current is too small to have a direction. */
  readonly sign?: number;
}

/** Leakage through a part that is off is not worth a number. */
const LEAST = { V: 1e-4, A: 1e-6 };

const plainly = (value: number, unit: 'V' | 'A'): string =>
  formatValue(Math.abs(value) < LEAST[unit] ? 0 : value, unit);

/** What a reading says at one time. A current's text is its size alone, unless `signed`. */
export function shownFor(reading: Reading, sample: Sample, signed = false): Shown | undefined {
  const value = sample.values.get(reading.signal);
  if (reading.kind === 'state') {
    const state = sample.states.get(reading.name);
    const words = [state?.name, value === undefined ? '' : `${Math.round(value)} °C`];
    const text = words.filter(Boolean).join(', ');
    return text ? { text, tone: state?.tone ?? 'idle' } : undefined;
  }
  if (value === undefined) return undefined;
  if (reading.kind === 'voltage') return { text: plainly(value, 'V') };
  const sign = Math.abs(value) < LEAST.A ? 0 : Math.sign(value);
  return { text: plainly(signed ? value : Math.abs(value), 'A'), sign };
}
