import type { Box } from '../parts/kit/symbol';
import type { Part, Position } from '../schematic/document';
import { outlineOf, placedPins } from '../schematic/geometry';
import { boxOfLines, labelAt, labelBox } from '../schematic/labels';
import { grown, overlap } from '../schematic/plane';
import { cuts } from './contacts';
import type { Scene } from './scene';

const SIDES = ['right', 'top', 'left', 'bottom', 'corner'] as const;

/** Where a part's label would be in the clear. Undefined if it is already, or can be nowhere. */
export function clearLabelPlace(scene: Scene, part: Part): Position | undefined {
  const isClear = (box: Box): boolean => {
    const near = grown(box, 1);
    const taken = scene
      .partsNear(near)
      .flatMap(([, other]) =>
        other === part
          ? []
          : [outlineOf(scene.catalogue, other), labelBox(scene.catalogue, other) ?? []].flat(),
      );
    return (
      !taken.some((other) => overlap(near, other)) &&
      !scene.linesNear(near).some(([, { points }]) => cuts(points, near))
    );
  };
  const present = labelBox(scene.catalogue, part);
  if (!present || isClear(present)) return undefined;
  const box = SIDES.filter((side) =>
    placedPins(scene.catalogue, part).every((pin) => pin.side !== side),
  )
    .filter((side) => side !== 'corner' || placedPins(scene.catalogue, part).length > 3)
    .map((side) => boxOfLines(labelAt(scene.catalogue, part, side)))
    .find(isClear);
  return box && { x: Math.round(box.x - part.x) + 0, y: Math.round(box.y - part.y) + 0 };
}
