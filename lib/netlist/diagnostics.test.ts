import { describe, expect, test } from 'vitest';
import { blankSchematic, type Schematic } from '../schematic/document';
import { SolverError } from '../solver/run';
import { compile, solverDiagnostic } from '.';
import { wired } from './testing/wired';

const SOUND = 'V1 dc-source in GND 5 \n R1 resistor in GND 1k \n';

/** The one diagnostic of a drawing, and whether the drawing still runs. */
function only(schematic: Schematic | string) {
  const { diagnostics, circuit } = compile(
    typeof schematic === 'string' ? wired(schematic) : schematic,
  );
  expect(diagnostics).toHaveLength(1);
  const [diagnostic] = diagnostics;
  for (const ref of diagnostic.refs)
    expect(diagnostic.message.toUpperCase()).toContain(ref.toUpperCase());
  return { ...diagnostic, runs: circuit !== undefined };
}

const codes = (lines: string) => compile(wired(lines)).diagnostics.map(({ code }) => code);

describe('wiring', () => {
  test('a sound circuit has nothing to report', () => expect(codes(SOUND)).toEqual([]));

  test.each(['PGND', 'cold'])('an isolated side with its return on %s is normal', (net) => {
    expect(
      codes(`V1 mains L ${net} \n T1 transformer L ${net} out GND 10 \n R1 resistor out GND`),
    ).toEqual([]);
  });

  test.each(['gnd', '0', 'PGND'])('%s serves as the ground', (net) => {
    expect(codes(SOUND.replaceAll('GND', net))).toEqual([]);
  });

  test('a blank sheet is no error, and has no circuit', () => {
    expect(only(blankSchematic())).toMatchObject({
      code: 'empty-sheet',
      severity: 'note',
      runs: false,
    });
  });

  test('no ground, though one lies unwired on the sheet', () => {
    const schematic = wired(SOUND.replaceAll('GND', 'b'));
    schematic.parts.g = { ...schematic.parts.R1, type: 'ground', refs: [], values: {} };
    expect(only(schematic)).toMatchObject({ code: 'no-ground', refs: ['R1', 'V1'], runs: false });
  });

  test('a part with no wire floats', () => {
    expect(only(`${SOUND} C1 capacitor _ _`)).toMatchObject({
      code: 'floating-part',
      at: [{ part: 'C1' }],
      runs: false,
    });
  });

  test('parts wired only to each other float together', () => {
    expect(only(`${SOUND} R2 resistor a b \n V2 dc-source a b`)).toMatchObject({
      code: 'floating-part',
      refs: ['R2', 'V2'],
    });
  });

  test.each(['dc-source', 'mains', 'pwm-source', 'piecewise-source'])('a shorted %s', (type) => {
    expect(only(`${SOUND} V2 ${type} GND GND`)).toMatchObject({
      code: 'shorted-source',
      at: [{ part: 'V2' }, { net: 'GND' }],
      runs: false,
    });
  });

  test('a source shorted through links', () => {
    expect(only(`${SOUND} R2 resistor in a 0 \n R3 resistor a GND 0`)).toMatchObject({
      code: 'shorted-source',
      refs: ['R3', 'R2', 'V1'],
      runs: false,
    });
  });

  test('a shorted resistor is only suspicious', () => {
    expect(only(`${SOUND} R2 resistor in in`)).toMatchObject({ code: 'shorted-part', runs: true });
  });

  test('two sources in parallel, and three in a loop', () => {
    expect(only(`${SOUND} V2 dc-source in GND 3`)).toMatchObject({
      code: 'parallel-sources',
      refs: ['V1', 'V2'],
      runs: false,
    });
    expect(only(`${SOUND} V2 dc-source in a \n V3 pwm-source a GND`).refs.toSorted()).toEqual([
      'V1',
      'V2',
      'V3',
    ]);
  });

  test('parallel sources with a resistance of their own still run', () => {
    expect(only(`${SOUND} V0 mains in GND`)).toMatchObject({
      code: 'parallel-sources',
      severity: 'warning',
      runs: true,
    });
  });

  test('sources in series are sound', () => {
    expect(codes(`${SOUND} V2 dc-source up in \n R2 resistor up GND`)).toEqual([]);
  });

  test('a loose pin is marked, and the circuit runs as it is', () => {
    expect(only(`${SOUND} Q1 mosfet _ in GND`)).toMatchObject({
      code: 'unconnected-pin',
      at: [{ part: 'Q1', pin: 'G' }],
      runs: true,
    });
  });

  test('a loose pin of a block is marked under its name on the drawing', () => {
    expect(only(`${SOUND} R2/R3 divider in tap _`)).toMatchObject({
      refs: ['R3'],
      at: [{ part: 'R2', pin: 'BOTTOM' }],
    });
  });

  test('a misspelt label is named', () => {
    expect(only(`${SOUND} R2 resistor inn GND`).message).toContain('nothing else is on inn');
  });

  test('a no-connect flag silences a loose pin', () => {
    const schematic = wired(`${SOUND} R2 resistor in _`);
    schematic.parts.R2.noConnect = ['2'];
    expect(compile(schematic).diagnostics).toEqual([]);
  });

  test('two grounds wired together', () => {
    const schematic = wired(`${SOUND} R2 resistor in PGND`);
    schematic.wires.tie = {
      from: { part: 'R1', pin: '2' },
      to: { part: 'R2', pin: '2' },
      corners: [],
    };
    expect(only(schematic)).toMatchObject({ code: 'joined-nets', severity: 'warning', runs: true });
  });
});

describe('parts', () => {
  function edited(
    edit: (part: Schematic['parts'][string]) => void,
    lines = `${SOUND} R2 resistor in GND`,
  ) {
    const schematic = wired(lines);
    edit(schematic.parts.R2);
    return only(schematic);
  }

  test('a reference used twice, in any letter case', () => {
    expect(edited((part) => (part.refs = ['r1']))).toMatchObject({
      code: 'duplicate-reference',
      runs: false,
      at: [{}, {}],
    });
  });

  test('a member of a block with no reference', () => {
    expect(only(`${SOUND} R2 divider in tap GND`)).toMatchObject({
      code: 'missing-reference',
      runs: false,
    });
  });

  test.each(['flux-capacitor', '__proto__'])('an unknown part, %s', (type) => {
    expect(edited((part) => (part.type = type))).toMatchObject({
      code: 'unknown-part',
      at: [{ part: 'R2' }],
      runs: false,
    });
  });

  test.each([-1, NaN, Infinity, 'big'])('a resistance of %s', (resistance) => {
    expect(edited((part) => (part.values = { resistance }))).toMatchObject({
      code: 'bad-value',
      refs: ['R2'],
      runs: false,
    });
  });

  test('values that clash', () => {
    expect(only(`${SOUND} D1 diode in GND 0.5 resistance=1`)).toMatchObject({
      code: 'bad-value',
      refs: ['D1'],
    });
  });

  test('a value for no parameter', () => {
    expect(edited((part) => (part.values = { resistence: 1 }))).toMatchObject({
      code: 'unknown-parameter',
      runs: true,
    });
  });
});

test("the solver's refusal points at parts and nets", () => {
  const { netlist } = compile(wired(SOUND));
  expect(
    solverDiagnostic(new SolverError('no-solution', 'V1 cannot.', ['V1'], ['in']), netlist),
  ).toMatchObject({
    code: 'no-solution',
    message: 'V1 cannot.',
    at: [{ part: 'V1' }, { net: 'in' }],
  });
});
