import { describe, expect, test } from 'vitest';
import { examples } from '../../examples';
import { partsCutBy } from '../layout/contacts';
import { Scene } from '../layout/scene';
import { falseContacts } from '../layout/testing/false-contacts';
import { definitionOf } from '../parts/catalogue';
import type { Schematic } from '../schematic/document';
import { junctionDots } from '../schematic/drawing';
import { wirePoints } from '../schematic/geometry';
import { labelBox } from '../schematic/labels';
import { findNets } from '../schematic/nets';
import { pointKey } from '../schematic/plane';
import { boundsOf } from '../schematic/sheet-contents';
import { applicationCircuit } from './application';
import { align, move, moveLabel, shiftBy, turn, TURNS } from './arrange';
import { fitLabel } from './fit-label';
import { copyOf, insert, partFragment } from './fragment';
import { perform, stepBack } from './history';
import { remove } from './remove';
import { everything, NOTHING } from './selection';
import { connectionsOf, Drawing } from './testing/drawing';
import { readValue, refProblem, setRef, setValue } from './values';
import { dragSegment, toggleNoConnect, unwiredPins } from './wires';

/** Each wire's corners and ends, whichever way round it is stored. */
const linesOf = (doc: Schematic): string[] =>
  Object.values(doc.wires)
    .map((wire) => wirePoints(doc, wire).map(pointKey))
    .map((keys) => (keys[0] < keys.at(-1)! ? keys : keys.reverse()).join(' '))
    .sort();

const cutSymbols = (doc: Schematic) => {
  const scene = new Scene(doc);
  return scene.linesNear(boundsOf(doc)).flatMap(([, line]) => partsCutBy(scene, line));
};

/** R1 and R2 lie level, with a straight wire from (20, 0) to (180, 0) between them. */
function rail(): Drawing {
  const drawing = new Drawing();
  drawing.add('resistor', 0, 0, 3);
  drawing.add('resistor', 200, 0, 3);
  return drawing.wire('R1.2', 'R2.1');
}

/** The rail, with C1 hanging from it at x = 100. */
function tee(): Drawing {
  const drawing = rail();
  drawing.add('capacitor', 100, 60);
  return drawing.wire('C1.1', { x: 100, y: 0 });
}

describe('wires', () => {
  test('a jog between facing pins lies halfway', () => {
    const drawing = new Drawing();
    drawing.add('resistor', 0, 0, 3);
    drawing.add('resistor', 200, 50, 3);
    expect(linesOf(drawing.wire('R1.2', 'R2.1').doc)).toEqual(['180,50 100,50 100,0 20,0']);
  });

  test('a wire goes around a part and its pins', () => {
    const drawing = new Drawing();
    drawing.add('resistor', -200, 10, 3);
    drawing.add('resistor', 200, 10, 3);
    drawing.add('mp4658', 0, 0);
    const { doc } = drawing.wire('R1.2', 'R2.1');
    expect(connectionsOf(doc)).toEqual(['R1.2 R2.1']);
    expect([...cutSymbols(doc), ...falseContacts(doc)]).toEqual([]);
  });

  test('ending on a wire makes a junction, and deleting the branch takes it away', () => {
    const drawing = tee();
    expect(connectionsOf(drawing.doc)).toEqual(['C1.1 R1.2 R2.1']);
    expect(junctionDots(drawing.doc)).toEqual([{ x: 100, y: 0 }]);
    drawing.run(remove(drawing.select('C1')));
    expect(linesOf(drawing.doc)).toEqual(['180,0 20,0']);
    expect(drawing.doc.junctions).toEqual({});
  });

  test('a crossing is not a connection', () => {
    const drawing = rail();
    drawing.add('capacitor', 100, -60);
    drawing.add('capacitor', 100, 60);
    const { doc } = drawing.wire('C1.2', 'C2.1');
    expect(connectionsOf(doc)).toEqual(['C1.2 C2.1', 'R1.2 R2.1']);
    expect(linesOf(doc)).toEqual(['100,-40 100,40', '180,0 20,0']);
    expect(junctionDots(doc)).toEqual([]);
  });

  test('a wire passes its waypoints, may end in the open, and can be taken up there', () => {
    const drawing = new Drawing();
    drawing.add('resistor', 0, 0);
    drawing.add('resistor', 100, 0);
    drawing.wire('R1.1', { x: 0, y: -90 }, { x: 50, y: -90 });
    expect(Object.values(drawing.doc.junctions)).toEqual([{ x: 50, y: -90 }]);
    drawing.wire({ x: 50, y: -90 }, 'R2.1');
    expect(linesOf(drawing.doc)).toEqual(['0,-20 0,-90 100,-90 100,-20']);
    expect(drawing.doc.junctions).toEqual({});
  });

  test('a segment slides, and stops short of another net', () => {
    const drawing = rail();
    drawing.add('capacitor', 100, -70);
    const [id] = Object.keys(drawing.doc.wires);
    drawing.run(dragSegment(id, 0, { x: 7, y: -50 }));
    expect(linesOf(drawing.doc)).toEqual(['180,0 180,-40 20,-40 20,0']);
  });

  test('a no-connect flag goes only on a pin with no wire, and a wire takes it off', () => {
    const drawing = rail();
    const part = drawing.id('R1');
    drawing.run(toggleNoConnect({ part, pin: '2' })).run(toggleNoConnect({ part, pin: '1' }));
    expect(unwiredPins(drawing.doc).filter(({ flagged }) => flagged)).toMatchObject([
      { part, pin: '1' },
    ]);
    expect(drawing.wire('R1.1', 'R2.2').doc.parts[part]).not.toHaveProperty('noConnect');
  });
});

describe('dropping', () => {
  test('a loose pin joins the wire or the pin that it lands on', () => {
    const drawing = rail();
    drawing.add('capacitor', 100, 20);
    drawing.add('inductor', 100, 60);
    expect(connectionsOf(drawing.doc)).toEqual(['C1.1 R1.2 R2.1', 'C1.2 L1.1']);
    expect(junctionDots(drawing.doc)).toEqual([{ x: 100, y: 0 }]);
  });

  test('a two-pin part along a wire goes in series', () => {
    const drawing = rail();
    drawing.add('diode', 100, 0, 3);
    expect(connectionsOf(drawing.doc)).toEqual(['D1.A R1.2', 'D1.K R2.1']);
  });

  test('a part across a wire makes it step aside', () => {
    const drawing = rail();
    drawing.add('capacitor', 100, 0);
    expect(connectionsOf(drawing.doc)).toEqual(['R1.2 R2.1']);
    expect([...cutSymbols(drawing.doc), ...falseContacts(drawing.doc)]).toEqual([]);
  });

  test('a label points away from a pin, and stands on a stub over a level wire', () => {
    const drawing = rail();
    const label = partFragment(definitionOf({}, 'net-label')!, { name: 'MID' });
    expect(fitLabel(drawing.doc, label, drawing.at('R1.1')).parts.part.turns).toBe(2);
    const at = { x: 100, y: 0 };
    drawing.run(insert(fitLabel(drawing.doc, label, at), shiftBy(at), { join: true }));
    expect(linesOf(drawing.doc)).toEqual(['100,-20 100,0', '100,0 180,0', '100,0 20,0']);
    expect(findNets(drawing.doc).named('mid')!.pins).toHaveLength(2);
  });
});

describe('moving', () => {
  test('a branch slides along its rail', () => {
    const drawing = tee();
    drawing.run(move(drawing.select('C1'), shiftBy({ x: 40, y: 0 })));
    expect(linesOf(drawing.doc)).toEqual(['140,0 140,40', '140,0 180,0', '140,0 20,0']);
  });

  test('a ground goes along with the part that it hangs on', () => {
    const drawing = tee();
    const ground = drawing.add('ground', 100, 80);
    drawing.run(move(drawing.select('C1'), shiftBy({ x: 30, y: 20 })));
    expect(drawing.doc.parts[ground]).toMatchObject({ x: 130, y: 100 });
  });

  test('a wired pin dropped on another net lands beside it', () => {
    const drawing = tee();
    drawing.run(move(drawing.select('C1'), shiftBy({ x: 120, y: -40 }), { join: true }));
    expect(connectionsOf(drawing.doc)).toEqual(['C1.1 R1.2 R2.1']);
    expect(falseContacts(drawing.doc)).toEqual([]);
  });

  test('mirroring a turned part flips it on the sheet, not in its own frame', () => {
    const drawing = new Drawing();
    drawing.add('mosfet', 0, 0, 1);
    const { x, y } = drawing.at('Q1.D');
    drawing.run(turn(drawing.select('Q1'), TURNS['left-for-right']));
    expect(drawing.at('Q1.D')).toEqual({ x: -x, y });
    drawing.run(turn(drawing.select('Q1'), TURNS['top-for-bottom']));
    expect(drawing.at('Q1.D')).toEqual({ x: -x, y: -y });
  });

  test('a label moves by itself, and then with its part', () => {
    const drawing = rail();
    const id = drawing.id('R1');
    const before = labelBox(drawing.doc.catalogue, drawing.doc.parts[id])!;
    drawing
      .run(moveLabel(id, { x: 0, y: 50 }))
      .run(move(drawing.select('R1'), shiftBy({ x: -30, y: 0 })));
    const after = labelBox(drawing.doc.catalogue, drawing.doc.parts[id])!;
    expect(Math.hypot(after.x - before.x + 30, after.y - before.y - 50)).toBeLessThan(1);
  });

  test('parts align by their edges', () => {
    const drawing = new Drawing();
    drawing.add('resistor', 0, 0);
    drawing.add('led-string', 100, 70);
    drawing.run(align(drawing.select('R1', 'DS1').parts, 'top'));
    expect([drawing.at('R1.1').y, drawing.at('DS1.A').y]).toEqual([-20, -20]);
  });

  test.each(examples)(
    'in $id, any part can be turned or moved and all stays connected',
    ({ open }) => {
      const { history, doc } = new Drawing(open());
      expect(falseContacts(doc)).toEqual([]);
      const connections = connectionsOf(doc);
      for (const id of Object.keys(doc.parts).filter((part) => doc.parts[part].refs.length > 0)) {
        const part = { ...NOTHING, parts: [id] };
        for (const command of [
          turn(part, TURNS.clockwise),
          move(part, shiftBy({ x: 20, y: -10 })),
        ]) {
          const after = perform(history, command).doc;
          expect(after, id).not.toBe(doc);
          expect(connectionsOf(after), id).toEqual(connections);
          expect(falseContacts(after), id).toEqual([]);
        }
      }
    },
  );
});

describe('references and values', () => {
  test('a new part takes the lowest free number, and a divider takes two', () => {
    const drawing = rail();
    drawing.run(remove(drawing.select('R1')));
    const id = drawing.add('divider', 0, 200);
    expect(drawing.doc.parts[id].refs).toEqual(['R1', 'R3']);
  });

  test('a copy brings its wires and values, under new references', () => {
    const drawing = tee();
    drawing.run(setValue(drawing.id('C1'), 'capacitance', 4.7e-6));
    drawing.run(insert(copyOf(drawing.doc, everything(drawing.doc)), shiftBy({ x: 0, y: 200 })));
    expect(connectionsOf(drawing.doc)).toEqual(['C1.1 R1.2 R2.1', 'C2.1 R3.2 R4.1']);
    expect(drawing.doc.parts[drawing.id('C2')].values.capacitance).toBe(4.7e-6);
  });

  test('probes, faults and steps follow a renamed part, and go with a deleted one', () => {
    const drawing = rail().run((draft) => {
      draft.probes = ['i(r1)', 'i(R10)', 'v(R2.1,R1.1)'];
      draft.faults = ['R1:open@1m', 'R2:short'];
    });
    drawing.run(setRef(drawing.id('R1'), 0, 'RSET'));
    expect(drawing.doc.probes).toEqual(['i(RSET)', 'i(R10)', 'v(R2.1,RSET.1)']);
    drawing.run(remove(drawing.select('RSET')));
    expect([drawing.doc.probes, drawing.doc.faults]).toEqual([['i(R10)'], ['R2:short']]);
  });

  test('a bad reference or value is explained', () => {
    const { doc } = rail();
    const [id] = Object.keys(doc.parts);
    expect(refProblem(doc, id, 0, 'r2')).toBe('r2 is already in use.');
    expect(refProblem(doc, id, 0, 'R 1')).toMatch(/only letters/);
    expect(refProblem(doc, id, 0, 'R1')).toBeUndefined();
    expect(readValue(doc.catalogue, doc.parts[id], 'resistance', '4k7')).toEqual({
      ok: true,
      value: 4700,
    });
    expect(readValue(doc.catalogue, doc.parts[id], 'resistance', '-1').ok).toBe(false);
  });

  test('wires follow the pins of a transformer that gains a winding, and leave one that it loses', () => {
    const drawing = new Drawing();
    const id = drawing.add('transformer', 0, 0);
    drawing.add('resistor', 120, -80);
    drawing.add('resistor', 120, 80);
    drawing
      .wire('T1.2A', 'R1.1')
      .run(setValue(id, 'windings', 3))
      .wire('T1.3B', 'R2.2');
    expect(connectionsOf(drawing.doc)).toEqual(['R1.1 T1.2A', 'R2.2 T1.3B']);
    expect(connectionsOf(drawing.run(setValue(id, 'windings', 2)).doc)).toEqual(['R1.1 T1.2A']);
  });

  test('commands with one merge key undo together', () => {
    const drawing = rail();
    const id = drawing.id('R1');
    const history = [1, 2, 3].reduce(
      (so, ohms) => perform(so, setValue(id, 'resistance', ohms), 'slider'),
      drawing.history,
    );
    expect(stepBack(history).doc).toStrictEqual(drawing.doc);
  });
});

describe('an application circuit', () => {
  const [example] = examples;

  test('takes the place of a lone chip, with its probes and settings', () => {
    const drawing = new Drawing();
    drawing.run(applicationCircuit(drawing.add(example.chip, 50, 70), example.open()));
    const { probes, settings } = example.open();
    expect(drawing.doc).toMatchObject({ title: 'Untitled', probes, settings });
    expect(drawing.doc.parts[drawing.id('U1')]).toMatchObject({ x: 50, y: 70 });
    expect(connectionsOf(drawing.doc)).toEqual(connectionsOf(example.open()));
  });

  test('keeps clear of what is already drawn', () => {
    const drawing = rail();
    drawing.run(applicationCircuit(drawing.add(example.chip, 100, 200), example.open()));
    expect(linesOf(drawing.doc)).toContain('180,0 20,0');
    expect(connectionsOf(drawing.doc)).toHaveLength(connectionsOf(example.open()).length + 1);
    expect(cutSymbols(drawing.doc)).toEqual([]);
  });
});
