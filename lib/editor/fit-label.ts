import { freeze } from 'immer';
import { cuts } from '../layout/contacts';
import { thingsAt, wireAlong } from '../layout/junctions';
import { GRID } from '../parts/kit/symbol';
import type { Part, Position, Schematic } from '../schematic/document';
import { bodyOf, outlineOf, placedPins, wireLine } from '../schematic/geometry';
import { grown, overlap, shifted } from '../schematic/plane';
import type { Fragment } from './fragment';

const STUB = 2 * GRID;

/** Pointing right, pointing left, and on a stub above or below. */
const FORMS: readonly Pick<Part, 'turns' | 'y'>[] = [
  { turns: 0, y: 0 },
  { turns: 2, y: 0 },
  { turns: 0, y: -STUB },
  { turns: 0, y: STUB },
];

/** A new net label in the first form that is clear of what it is being attached to. */
export function fitLabel(doc: Schematic, fragment: Fragment, at: Position): Fragment {
  const { ends, wires } = thingsAt(doc, at);
  if (ends.length + wires.length === 0) return fragment;
  const [[id, plain]] = Object.entries(fragment.parts);
  const label = FORMS.map((form) => ({ ...plain, ...form })).find((part) => {
    const body = bodyOf(doc.catalogue, { ...part, ...shifted(part, at) });
    return (
      Object.values(doc.parts).every(
        (other) => !overlap(body, grown(outlineOf(doc.catalogue, other), -1)),
      ) && Object.values(doc.wires).every((wire) => !cuts(wireLine(doc, wire).points, body))
    );
  });
  if (!label) return fragment;
  const stub = label.y !== 0 && {
    junctions: { foot: { x: 0, y: 0 } },
    wires: {
      stub: wireAlong(
        { junction: 'foot' },
        { part: id, pin: placedPins(doc.catalogue, label)[0].name },
      ),
    },
  };
  return freeze({ ...fragment, parts: { [id]: label }, ...stub }, true);
}
