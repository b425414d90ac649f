import { expect, test } from 'vitest';
import { readProject, writeProject } from '../schematic/file';
import { shiftBy } from './arrange';
import { copyOf, cutOf, insert } from './fragment';
import { remove } from './remove';
import { Drawing } from './testing/drawing';

const MENTIONS = {
  probes: ['i(R1)', 'i(R2)'],
  measurements: ['amps avg i(R1)'],
  faults: ['R1:open@1m'],
  waivers: [{ rule: 'derating', parts: ['R1'], reason: 'Brief.' }],
};

function probed(): Drawing {
  const drawing = new Drawing();
  drawing.add('resistor', 0, 0);
  drawing.add('resistor', 100, 0);
  return drawing.run((draft) => void Object.assign(draft, structuredClone(MENTIONS)));
}

/** Cuts R1, and gives what the clipboard then holds. */
function cut(drawing: Drawing) {
  const clipboard = writeProject(cutOf(drawing.doc, drawing.select('R1')));
  drawing.run(remove(drawing.select('R1')));
  return readProject(clipboard);
}

test('a part that is cut and pasted keeps all that names it, once', () => {
  const drawing = probed();
  const fragment = cut(drawing);
  expect(drawing.doc.probes).toEqual(['i(R2)']);
  for (const y of [100, 200]) drawing.run(insert(fragment, shiftBy({ x: 0, y })));
  expect(drawing.doc).toMatchObject({ ...MENTIONS, probes: ['i(R2)', 'i(R1)'] });
});

test('they follow it if its reference has been taken meanwhile', () => {
  const drawing = probed();
  const fragment = cut(drawing);
  drawing.add('resistor', 200, 0);
  drawing.run(insert(fragment, shiftBy({ x: 0, y: 100 })));
  expect(drawing.doc).toMatchObject({
    probes: ['i(R2)', 'i(R3)'],
    measurements: ['amps avg i(R3)'],
    faults: ['R3:open@1m'],
    waivers: [{ parts: ['R3'] }],
  });
});

test('a copy brings no fault into another project', () => {
  const source = probed();
  const other = new Drawing().run(
    insert(copyOf(source.doc, source.select('R1')), shiftBy({ x: 0, y: 0 })),
  );
  expect(other.doc).toMatchObject({ probes: [], faults: [] });
});
