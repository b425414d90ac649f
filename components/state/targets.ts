import { definitionOf, type Catalogue } from '@/lib/parts/catalogue';
import type { Pin } from '@/lib/parts/kit/symbol';
import { cached, cachedForPart } from '@/lib/schematic/cached';
import type { Part, Position, Schematic } from '@/lib/schematic/document';
import { placedPins } from '@/lib/schematic/geometry';
import type { Net } from '@/lib/schematic/nets';
import { boxAround, centreOf } from '@/lib/schematic/plane';
import type { Hit } from '@/lib/schematic/sheet-contents';
import { netsOf, type Spot } from './editor';

/** What has a reference in signals and faults: a part, or one member of a block. */
export interface Component {
  readonly ref: string;
  /** The block's pins, under the names that the component has for them. */
  readonly pins: ReadonlyMap<string, Pin>;
  readonly middle: Position;
}

export const componentsOf = cachedForPart(
  (catalogue: Catalogue, part: Part): readonly Component[] => {
    const members = definitionOf(catalogue, part.type)?.members;
    const placed = placedPins(catalogue, part);
    return part.refs.map((ref, index) => {
      const names = Object.entries(members?.[index]?.pins ?? {});
      const pins = new Map(
        placed.flatMap((pin): [string, Pin][] =>
          members
            ? names.filter(([, outer]) => outer === pin.name).map(([inner]) => [inner, pin])
            : [[pin.name, pin]],
        ),
      );
      return { ref, pins, middle: centreOf(boxAround(pins.values())) };
    });
  },
);

/** "U1.LED2" for a pin of the drawing; a block's pin may be that of several members. */
export const pinNames = (catalogue: Catalogue, part: Part, pin: string): string[] =>
  componentsOf(catalogue, part).flatMap(({ ref, pins }) =>
    [...pins].filter(([, { name }]) => name === pin).map(([name]) => `${ref}.${name}`),
  );

/** A net, a component or a pin, with its name in signals and faults. */
export type Target = { readonly name: string } & (
  | { readonly kind: 'net'; readonly net: Net }
  | { readonly kind: 'part'; readonly id: string; readonly component: Component }
  | { readonly kind: 'pin'; readonly id: string; readonly component: Component; readonly pin: Pin }
);

const netTargets = (net?: Net): Target[] => (net ? [{ kind: 'net', name: net.name, net }] : []);

const targetsOf = (catalogue: Catalogue, id: string, part: Part): Target[] =>
  componentsOf(catalogue, part).flatMap((component): Target[] => [
    { kind: 'part', name: component.ref, id, component },
    ...[...component.pins].map(([name, pin]) => ({
      kind: 'pin' as const,
      name: `${component.ref}.${name}`,
      id,
      component,
      pin,
    })),
  ]);

/** What a click may mean: several for a block. Grounds and labels stand for their nets. */
export function targetsAt(doc: Schematic, hit: Hit | undefined): Target[] {
  if (!hit || hit.kind === 'note' || hit.kind === 'title-block') return [];
  const { id } = hit;
  if (hit.kind === 'wire') return netTargets(netsOf(doc).ofWire(id));
  if (hit.kind === 'junction') return netTargets(netsOf(doc).at({ junction: id }));
  const part = doc.parts[id];
  if (part.refs.length === 0)
    return netTargets(netsOf(doc).at({ part: id, pin: placedPins(doc.catalogue, part)[0]?.name }));
  return targetsOf(doc.catalogue, id, part).filter((target) =>
    hit.kind === 'pin'
      ? target.kind === 'pin' && target.pin.name === hit.pin
      : target.kind === 'part',
  );
}

export function netOfTarget(doc: Schematic, target: Target): Net | undefined {
  if (target.kind === 'part') return undefined;
  return target.kind === 'net'
    ? target.net
    : netsOf(doc).at({ part: target.id, pin: target.pin.name });
}

const targetsByName = cached((doc: Schematic) => {
  const targets = Object.entries(doc.parts).flatMap(([id, part]) =>
    targetsOf(doc.catalogue, id, part),
  );
  return new Map(targets.map((target) => [target.name.toLowerCase(), target]));
});

/** Finds "R1", "U1.LED2" or "VLED", in any letter case. */
export const targetNamed = (doc: Schematic, name: string): Target | undefined =>
  targetsByName(doc).get(name.toLowerCase()) ?? netTargets(netsOf(doc).named(name))[0];

/** The place on the drawing to light up, or bring into view, for a target. */
export function spotOf(target: Target): Spot {
  if (target.kind === 'net') return { nets: [target.name] };
  if (target.kind === 'part') return { parts: [target.id] };
  return { pins: [{ part: target.id, pin: target.pin.name }] };
}
