import type { Part, Position, Schematic } from '../schematic/document';
import { bodyOf, outlineOf } from '../schematic/geometry';
import { labelBox } from '../schematic/labels';
import {
  boxAround,
  grown,
  liesOn,
  overlap,
  pointKey,
  samePoint,
  segmentsOf,
} from '../schematic/plane';
import { textBoxes } from '../schematic/sheet-contents';
import type { Box } from '../parts/symbol';
import { keepOutOf, Scene, type GroupedLine } from './scene';

export const passesThrough = (points: readonly Position[], point: Position): boolean =>
  points.some((corner, index) => liesOn([corner, points[index + 1] ?? corner], point));

/** Lines that merely cross do not touch. Lines that run along each other do. */
const touch = (a: readonly Position[], b: readonly Position[]): boolean =>
  a.some((point) => passesThrough(b, point)) || b.some((point) => passesThrough(a, point));

export const cuts = (points: readonly Position[], box: Box): boolean =>
  segmentsOf(points).some((segment) => overlap(boxAround(segment), box));

/** True if a wire seems to join something that it does not. */
export const makesFalseContact = (scene: Scene, { points, box, group }: GroupedLine): boolean =>
  scene.terminalsIn(box).some((other) => other.group !== group && passesThrough(points, other)) ||
  scene.linesNear(box).some(([, other]) => other.group !== group && touch(points, other.points));

/** The parts whose symbols a wire runs through. */
export const partsCutBy = (scene: Scene, { points, box }: GroupedLine): Part[] =>
  scene
    .partsNear(box)
    .map(([, part]) => part)
    .filter((part) => keepOutOf(part).some((keepOut) => cuts(points, keepOut)));

/** The places in a box where pins or junctions lie on each other without being joined. */
export function clashesIn(scene: Scene, box: Box): Position[] {
  const terminals = scene.terminalsIn(box);
  return terminals.filter((one) =>
    terminals.some((other) => samePoint(one, other) && one.group !== other.group),
  );
}

/** Wherever the drawing suggests a connection that is not there. */
export function falseContacts(schematic: Schematic): string[] {
  const scene = new Scene(schematic);
  const wires = [...scene.lines].filter(([, line]) => makesFalseContact(scene, line));
  const points = Object.values(schematic.parts).flatMap((part) =>
    clashesIn(scene, outlineOf(part)),
  );
  return [
    ...wires.map(([, { points }]) => `The wire from ${pointKey(points[0])} touches another net.`),
    ...points.map((point) => `Pins that are not joined meet at ${pointKey(point)}.`),
  ];
}

/** All that makes a drawing misleading or hard to read, each in a sentence. */
export function drawingFlaws(schematic: Schematic): string[] {
  const scene = new Scene(schematic);
  const flaws = falseContacts(schematic);
  const nameOf = (part: Part): string => `${part.refs[0] ?? part.type} at ${pointKey(part)}`;
  const texts = textBoxes(schematic);
  for (const line of scene.lines.values()) {
    const cut = [
      ...partsCutBy(scene, line).map(nameOf),
      ...texts.filter((text) => cuts(line.points, text)).map(({ text }) => `"${text}"`),
    ];
    for (const name of cut)
      flaws.push(`The wire from ${pointKey(line.points[0])} runs through ${name}.`);
  }
  texts.forEach((one, index) => {
    for (const other of texts.slice(index + 1).filter((text) => overlap(one, text))) {
      flaws.push(
        `"${one.text}" overlaps "${other.text}" at ${Math.round(one.x)},${Math.round(one.y)}.`,
      );
    }
  });
  for (const part of Object.values(schematic.parts)) {
    const label = labelBox(part);
    for (const [, other] of scene.partsNear(grown(outlineOf(part), 200))) {
      if (other === part) continue;
      if (overlap(bodyOf(part), bodyOf(other)))
        flaws.push(`${nameOf(part)} lies on ${nameOf(other)}.`);
      if (label && overlap(label, bodyOf(other))) {
        flaws.push(`The label of ${nameOf(part)} lies on ${nameOf(other)}.`);
      }
    }
  }
  return flaws;
}
