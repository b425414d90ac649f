import { freeze } from 'immer';
import { describe, expect, test } from 'vitest';
import { examples } from '../../examples';
import { runProject } from '../analysis';
import { spreadsOf } from '../analysis/tolerance/spreads';
import { compile } from '../netlist';
import { readProject, writeProject } from '../schematic/file';
import { placedPins } from '../schematic/geometry';
import { applicationCircuit } from './application';
import { shiftBy } from './arrange';
import { copyOf, insert } from './fragment';
import { remove } from './remove';
import { everything } from './selection';
import { Drawing } from './testing/drawing';

const end = (part: string, pin: string) => ({ part, pin });

/** 12 V across R1, which is of the given type. */
const loaded = (catalogue: object, r1: object = { type: 'shunt' }) =>
  readProject(
    JSON.stringify({
      format: 'backlit',
      version: 1,
      catalogue,
      parts: {
        v: { type: 'dc-source', refs: ['V1'], x: 0, y: 0, values: { voltage: 12 } },
        r: { refs: ['R1'], x: 80, y: 0, ...r1 },
        g: { type: 'ground', x: 40, y: 40 },
      },
      wires: {
        a: {
          from: end('v', '+'),
          to: end('r', '1'),
          corners: [
            { x: 0, y: -40 },
            { x: 80, y: -40 },
          ],
        },
        b: { from: end('v', '-'), to: end('g', '1'), corners: [{ x: 0, y: 40 }] },
        c: { from: end('r', '2'), to: end('g', '1'), corners: [{ x: 80, y: 40 }] },
      },
      measurements: ['amps avg i(R1)'],
    }),
  );

const shunt = (resistance: number | string, ranges?: object) => ({
  shunt: { name: 'Shunt', basedOn: 'resistor', values: { resistance }, ranges },
});

const ampsOf = (project) => runProject(project).results.measurements.amps;

describe("a project's own part", () => {
  test("obeys Ohm's law with its own figure, whatever another project calls by that id", () => {
    const [four, six] = [loaded(shunt('4R')), loaded(shunt(6))];
    expect([four, six, four].map(ampsOf)).toEqual([3, 2, 3].map((amps) => expect.closeTo(amps, 6)));
    expect(compile(loaded({})).diagnostics.map(({ code }) => code)).toContain('unknown-part');
  });

  test('outranks a part of the library with the same id', () => {
    const project = loaded({ resistor: shunt(24).shunt }, { type: 'resistor' });
    expect(ampsOf(project)).toBeCloseTo(0.5, 6);
  });

  test('is saved with the project, and a project with none saves no catalogue', () => {
    const project = loaded(shunt(4, { resistance: { min: 3.9, max: 4.2 } }));
    expect(readProject(writeProject(project))).toEqual(project);
    expect(writeProject(loaded({}))).not.toContain('catalogue');
  });

  test('has the pins that its own values give', () => {
    const part = freeze(
      { type: 't', refs: [], x: 0, y: 0, turns: 0, mirrored: false, values: {} },
      true,
    );
    const pinsWith = (windings: number) =>
      placedPins({ t: { name: 'T', basedOn: 'transformer', values: { windings } } }, part).length;
    expect([2, 3, 2].map(pinsWith)).toEqual([4, 6, 4]);
  });

  test.each([
    [shunt(-1), 'catalogue.shunt.values.resistance'],
    [shunt(4, { resistance: { min: 5 } }), 'below its min'],
    [shunt(4, { ohms: { min: 3 } }), 'catalogue.shunt.ranges.ohms'],
  ])('is refused if it is unsound: %#', (catalogue, words) => {
    expect(() => loaded(catalogue)).toThrow(words);
  });

  test('stays in the catalogue when an application circuit comes in', () => {
    const drawing = new Drawing(loaded(shunt(4)));
    drawing.run(remove(everything(drawing.doc)));
    drawing.run(applicationCircuit(drawing.add('mp4658', 0, 0), examples[0].open()));
    expect(drawing.doc.catalogue).toEqual(shunt(4));
  });

  test('goes with a copy, and keeps its figures beside another of the same id', () => {
    const source = loaded(shunt(4));
    const drawing = new Drawing(loaded(shunt(6)));
    for (const x of [400, 800])
      drawing.run(insert(copyOf(source, everything(source)), shiftBy({ x, y: 0 })));
    const resistors = compile(drawing.doc).netlist.components.filter(({ ref }) => ref[0] === 'R');
    expect(resistors.map(({ values }) => values.resistance)).toEqual([6, 4, 4]);
    expect(Object.keys(drawing.doc.catalogue)).toEqual(['shunt', 'shunt-2']);
  });
});

describe('a figure that is set', () => {
  const range = { resistance: { min: 3.9, max: 4.2 } };
  const placed = (resistance: number) =>
    loaded({}, { type: 'resistor', values: { resistance }, ranges: range });

  test.each([
    ['in the catalogue', loaded(shunt(4, range))],
    ['on the part', placed(4)],
  ])('%s keeps its min and max, in place of the tolerance', (_, project) => {
    expect(spreadsOf(compile(project).netlist)).toEqual([
      { target: 'R1', low: 3.9, typical: 4, high: 4.2 },
    ]);
  });

  test('must lie between them, unless a setting pins it', () => {
    expect(compile(placed(5)).diagnostics).toMatchObject([
      { code: 'bad-value', message: expect.stringMatching(/^R1.resistance: .*above its max/) },
    ]);
    expect(runProject(placed(4), { set: ['R1=6'] }).results.measurements.amps).toBeCloseTo(2, 6);
  });
});
