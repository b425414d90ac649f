import type { Schematic } from '../../schematic/document';
import { outlineOf } from '../../schematic/geometry';
import { pointKey } from '../../schematic/plane';
import { boundsOf } from '../../schematic/sheet-contents';
import { clashesIn, makesFalseContact } from '../contacts';
import { Scene } from '../scene';

/** Wherever the drawing suggests a connection that is not there. */
export function falseContacts(schematic: Schematic): string[] {
  const scene = new Scene(schematic);
  const wires = scene
    .linesNear(boundsOf(schematic))
    .filter(([, line]) => makesFalseContact(scene, line));
  const points = Object.values(schematic.parts).flatMap((part) =>
    clashesIn(scene, outlineOf(schematic.catalogue, part)),
  );
  return [
    ...wires.map(([, { points }]) => `The wire from ${pointKey(points[0])} touches another net.`),
    ...points.map((point) => `Pins that are not joined meet at ${pointKey(point)}.`),
  ];
}
