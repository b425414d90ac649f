import fc from 'fast-check';
import { expect, test } from 'vitest';
import { falseContacts } from '../layout/testing/false-contacts';
import { library } from '../parts/library';
import type { Schematic } from '../schematic/document';
import { junctionDots, wireCounts } from '../schematic/drawing';
import { endKey, endPosition, placedPins, wirePoints } from '../schematic/geometry';
import { readProject, writeProject } from '../schematic/file';
import { findNets } from '../schematic/nets';
import { liesOn, pointKey, segmentsOf } from '../schematic/plane';
import { addNote } from './annotations';
import { align, move, moveLabel, shiftBy, turn, TURNS } from './arrange';
import { copyOf, insert, partFragment } from './fragment';
import { perform, startHistory, stepBack, stepForward, type Command } from './history';
import { remove } from './remove';
import { NOTHING, selectionIn } from './selection';
import { Drawing } from './testing/drawing';
import { setValue } from './values';
import { dragSegment, drawWire, toggleNoConnect } from './wires';

const onGrid = (steps: number) => fc.integer({ min: -steps, max: steps }).map((n) => n * 10);
const point = (steps: number) =>
  fc.record({ x: onGrid(steps), y: onGrid(steps) }, { noNullPrototype: true });

/** Raw choices, which each kind of edit reads in its own way against the document of the moment. */
const choices = fc.record({ a: fc.nat(999), b: fc.nat(999), near: point(6), far: point(16) });
type Choices = typeof choices extends fc.Arbitrary<infer T> ? T : never;
type Edit = (doc: Schematic, choices: Choices) => Command | undefined;

const pick = <T>(items: readonly T[], n: number): T => items[n % items.length];
const pinsOf = (doc: Schematic) =>
  Object.entries(doc.parts).flatMap(([part, placed]) =>
    placedPins(doc.catalogue, placed).map(({ name, x, y }) => ({ part, pin: name, x, y })),
  );
const some = (doc: Schematic, { a, b, far }: Choices) =>
  b % 3 === 0
    ? selectionIn(
        doc,
        { x: far.x - 60, y: far.y - 60, width: 160, height: 160 },
        b % 2 ? 'inside' : 'touching',
      )
    : { ...NOTHING, parts: Object.keys(doc.parts).length ? [pick(Object.keys(doc.parts), a)] : [] };

const REARRANGING: Record<string, Edit> = {
  move: (doc, c) => move(some(doc, c), shiftBy(c.near)),
  turn: (doc, c) => turn(some(doc, c), pick(Object.values(TURNS), c.a + c.b)),
  align: (doc, c) =>
    align(some(doc, c).parts, pick(['left', 'centre', 'top', 'bottom'] as const, c.a)),
  segment: (doc, { a, b, near }) => {
    const id = pick(Object.keys(doc.wires), a);
    return id ? dragSegment(id, b % (doc.wires[id].corners.length + 1), near) : undefined;
  },
  label: (doc, { a, near }) => {
    const id = pick(Object.keys(doc.parts), a);
    return id ? moveLabel(id, near) : undefined;
  },
};

const wire: Edit = (doc, { a, b }) =>
  pinsOf(doc).length > 0 ? drawWire([pick(pinsOf(doc), a), pick(pinsOf(doc), b)]) : undefined;

const REWIRING: Record<string, Edit> = {
  place: (_, { a, far }) => insert(partFragment(pick(library, a)), shiftBy(far), { join: true }),
  wire,
  anotherWire: wire,
  openWire: (doc, { a, far, near }) =>
    pinsOf(doc).length > 0 ? drawWire([pick(pinsOf(doc), a), far, near]) : undefined,
  drop: (doc, c) => move(some(doc, c), shiftBy(c.near), { join: true }),
  remove: (doc, c) => remove(some(doc, c)),
  paste: (doc, c) => insert(copyOf(doc, some(doc, c)), shiftBy(c.far), { join: true }),
  flag: (doc, { a }) =>
    pinsOf(doc).length > 0 ? toggleNoConnect(pick(pinsOf(doc), a)) : undefined,
  note: (_, { far }) => addNote(far, 'A note'),
  windings: (doc, { a }) => {
    const id = Object.keys(doc.parts).find((part) => doc.parts[part].type === 'transformer');
    return id ? setValue(id, 'windings', 2 + (a % 3)) : undefined;
  },
};

const EDITS = { ...REARRANGING, ...REWIRING };
const edits = fc.array(fc.tuple(fc.constantFrom(...Object.keys(EDITS)), choices), {
  minLength: 25,
  maxLength: 40,
});

function crowdedStart(): Schematic {
  const drawing = new Drawing();
  drawing.add('transformer', 0, -100);
  drawing.add('resistor', -100, 0);
  drawing.add('resistor', -40, 40, 1);
  drawing.add('capacitor', 60, 20);
  drawing.add('mosfet', 120, 80);
  drawing.add('ground', 60, 60);
  drawing.wire('R1.1', 'T1.1A').wire('R1.2', 'R2.2').wire('R2.1', 'C1.1').wire('C1.1', 'T1.2B');
  return drawing.wire('C1.2', { x: 60, y: 60 }).wire('Q1.G', 'R2.1').doc;
}

/** Which pins share a net, grounds and labels included. */
const partitionOf = (doc: Schematic): string[] =>
  findNets(doc)
    .all.map(({ pins, markers }) => [...pins, ...markers].map(endKey).sort().join(' '))
    .filter(Boolean)
    .sort();

/** Wire ends that lie in the middle of another wire, where a dot would be missing. */
function unmarkedForks(doc: Schematic): string[] {
  const dots = new Set(junctionDots(doc).map(pointKey));
  const lines = Object.values(doc.wires).map((wire) => wirePoints(doc, wire));
  return lines.flatMap((line) =>
    line
      .filter((point) =>
        lines.some((other) => {
          const atEnd = [other[0], other.at(-1)!].map(pointKey).includes(pointKey(point));
          return other !== line && !atEnd && segmentsOf(other).some((s) => liesOn(s, point));
        }),
      )
      .map(pointKey)
      .filter((key) => !dots.has(key)),
  );
}

test('random edits keep the drawing true, rearranging keeps every net, and undo is exact', () => {
  const start = crowdedStart();
  const property = fc.property(edits, (steps) => {
    let history = startHistory(start);
    const versions = [start];
    for (const [name, chosen] of steps) {
      const before = history.doc;
      const command = EDITS[name](before, chosen);
      if (command) history = perform(history, command);
      const { doc } = history;
      if (doc === before) continue;
      versions.push(doc);

      if (name in REARRANGING) expect(partitionOf(doc), name).toEqual(partitionOf(before));
      expect(falseContacts(doc), name).toEqual([]);
      expect(unmarkedForks(doc), name).toEqual([]);
      const counts = wireCounts(doc.wires);
      for (const junction of Object.keys(doc.junctions))
        expect(counts.has(endKey({ junction }))).toBe(true);
      for (const { from, to, corners } of Object.values(doc.wires)) {
        const stored = [endPosition(doc, from), ...corners, endPosition(doc, to)];
        expect(
          segmentsOf(stored).every(([a, b]) => a.x === b.x || a.y === b.y),
          name,
        ).toBe(true);
      }
      const refs = Object.values(doc.parts).flatMap((part) => part.refs);
      expect(new Set(refs).size).toBe(refs.length);
    }
    expect(readProject(writeProject(history.doc))).toEqual(history.doc);

    for (const version of versions.toReversed()) {
      expect(history.doc).toStrictEqual(version);
      history = stepBack(history);
    }
    for (const version of versions) {
      expect(history.doc).toStrictEqual(version);
      history = stepForward(history);
    }
  });
  fc.assert(property, {
    seed: 4658,
    numRuns: Number(process.env.EDIT_RUNS ?? 60),
    endOnFailure: true,
  });
});
