import { describe, expect, test } from 'vitest';
import { compile } from '..';
import { examples } from '../../../examples';
import { reviewDrawing } from '../../analysis/review';
import { edited } from '../../analysis/review/testing/edited';
import { designed, seededSpecifications } from '../../design/testing/specifications';
import type { Schematic } from '../../schematic/document';
import { wired } from '../testing/wired';

const DC = 'V1 dc-source in GND 12';
const PWM = 'duty=0.4 frequency=100k high=10';
const LOW_SIDE = `${DC}; V2 pwm-source g GND ${PWM}; Q1 mosfet g d GND`;
const HIGH_SIDE = `${DC}; V2 pwm-source g d ${PWM}; Q1 mosfet g in d`;
const RAIL = 'C1 capacitor out GND 10u polarised=yes';
const PLAIN = 'C1 capacitor out GND 10u; R1 resistor out GND 50';
const NEGATIVE = 'C1 capacitor GND out 10u polarised=yes; I1 load GND out';
const BRIDGE = 'V1 mains l n; BR1 bridge out l n GND';

const BOOST = `${LOW_SIDE}; L1 inductor in d; D1 diode d out`;
const BUCK = `${HIGH_SIDE}; D1 diode GND d; L1 inductor d out`;
const FLYBACK = `${LOW_SIDE}; T1 transformer in d s GND; D1 diode s out`;
const SEPIC = `${LOW_SIDE}; L1 inductor in d; C2 capacitor d s 10u polarised=yes; L2 inductor s GND; D1 diode s out`;
const INVERTING = `${HIGH_SIDE}; L1 inductor d GND; D1 diode out d`;

const project = (parts: string): Schematic => wired(parts.replaceAll(';', '\n'));

/** The circuit with the last two pins of one part exchanged. */
function turned(parts: string, ref: string): Schematic {
  const schematic = project(parts);
  const [a, b] = Object.values(schematic.wires)
    .filter(({ from }) => 'part' in from && from.part === ref)
    .slice(-2);
  [a.to, b.to] = [b.to, a.to];
  return schematic;
}

/** Each diagnostic as its code and the part that it blames. */
const found = (schematic: Schematic): string[] =>
  compile(schematic).diagnostics.map(({ code, refs }) => `${code} ${refs[0] ?? ''}`.trim());

const CODES: Readonly<Record<string, string>> = {
  C: 'reversed-capacitor',
  D: 'reversed-diode',
  DS: 'reversed-string',
  I: 'reversed-load',
  Q: 'reversed-mosfet',
  T: 'reversed-winding',
  V: 'reversed-source',
};

/** Sound circuits, each with the parts that must be named if they are turned round. */
const CIRCUITS: Readonly<Record<string, readonly [parts: string, turnable?: string]>> = {
  'a boost': [`${BOOST}; ${PLAIN}`, 'D1 Q1 V1'],
  'a boost with a stray inductance': [
    `${LOW_SIDE}; L1 inductor in d; L2 inductor d s 10n; D1 diode s out; ${PLAIN}`,
    'D1 Q1',
  ],
  'a boost LED driver': [
    `${BOOST}; ${RAIL}; DS1 led-string out s; R1 resistor s GND 5`,
    'D1 Q1 DS1 C1',
  ],
  'a boost with a divider': [
    `${BOOST}; ${RAIL}; DS1 led-string out GND; R1/R2 divider out fb GND`,
    'D1 DS1 C1',
  ],
  'a boost with a bypass diode': [`${BOOST}; D2 diode in out; ${RAIL}; I1 load out GND`, 'C1 I1'],
  'a boost whose string returns to the input': [
    `${BOOST}; C1 capacitor out in 10u polarised=yes; DS1 led-string out in`,
    'C1 DS1',
  ],
  'a synchronous boost': [
    `${LOW_SIDE}; L1 inductor in d; V3 pwm-source h d ${PWM}; Q2 mosfet h out d; ${RAIL}; I1 load out GND`,
    'Q1 C1 I1',
  ],
  'a buck': [`${BUCK}; ${RAIL}; I1 load out GND`, 'D1 C1 I1'],
  'a buck with a heavy load': [`${BUCK}; C1 capacitor out GND 100u; R1 resistor out GND 0.2`, 'D1'],
  'a buck LED driver': [`${BUCK}; DS1 led-string out GND 2`, 'D1 DS1'],
  'a low-side buck LED driver': [
    `${LOW_SIDE}; DS1 led-string in k 2; L1 inductor k d; D1 diode d in`,
    'D1 DS1 Q1',
  ],
  'a synchronous buck': [
    `${HIGH_SIDE}; V3 pwm-source h GND ${PWM}; Q2 mosfet h d GND; L1 inductor d out; ${RAIL}; I1 load out GND`,
    'C1 I1 Q2',
  ],
  'a flyback': [`${FLYBACK}; ${PLAIN}`, 'D1 Q1 T1 V1'],
  'a flyback with a load': [`${FLYBACK}; ${RAIL}; I1 load out GND`, 'D1 C1 I1 T1'],
  'a flyback LED driver': [
    `${FLYBACK}; C1 capacitor out GND 10u; DS1 led-string out GND`,
    'D1 DS1',
  ],
  'a flyback with an RCD clamp': [
    `${FLYBACK}; ${PLAIN}; D2 diode d c; C2 capacitor c in 10n; R2 resistor c in`,
    'D1 D2',
  ],
  'a flyback with a Zener clamp': [`${FLYBACK}; ${PLAIN}; D2 diode d c; D3 zener in c 50`, 'D1'],
  'a flyback with its diode in the return': [
    `${LOW_SIDE}; T1 transformer in d out s; D1 diode GND s; ${PLAIN}`,
    'D1 T1',
  ],
  'a flyback with a negative output': [
    `${LOW_SIDE}; T1 transformer in d GND s; D1 diode out s; ${NEGATIVE}`,
  ],
  'a two-switch flyback': [
    `${LOW_SIDE}; V3 pwm-source h t ${PWM}; Q2 mosfet h in t; D2 diode d in; D3 diode GND t; T1 transformer t d s GND; D1 diode s out; ${RAIL}; I1 load out GND`,
    'D2 D3',
  ],
  'a forward converter': [
    `${LOW_SIDE}; T1 transformer in d GND s r in windings=3; D3 diode GND r; D1 diode s k; D2 diode GND k; L1 inductor k out; ${RAIL}; I1 load out GND`,
    'C1 I1 D1 D2',
  ],
  'a flyback with two outputs': [
    `${LOW_SIDE}; T1 transformer in d s GND t GND windings=3; D1 diode s out; ${PLAIN}; D2 diode t b; C2 capacitor b GND 10u; R2 resistor b GND 50`,
    'D1 D2',
  ],
  'a flyback with a bias winding that conducts while the switch is on': [
    `${LOW_SIDE}; T1 transformer in d s GND GND t windings=3; D1 diode s out; ${PLAIN}; D2 diode t b; C2 capacitor b GND 10u; R2 resistor b GND`,
  ],
  'a flyback with a negative peak detector': [
    `${LOW_SIDE}; T1 transformer in d s GND t GND windings=3; D1 diode s out; ${PLAIN}; D2 diode b t; C2 capacitor b GND 10n; R2 resistor b GND`,
  ],
  'a boost from the mains': [
    `V1 mains l n; BR1 bridge in l n GND; V2 pwm-source g GND ${PWM}; Q1 mosfet g d GND; L1 inductor in d; D1 diode d out; ${PLAIN}`,
    'D1',
  ],
  'a boost with two diodes in parallel': [`${BOOST}; D2 diode d out; ${PLAIN}`, 'D1 D2'],
  'a boost behind a guard diode': [
    `V1 dc-source a GND 12; D2 diode a in; C2 capacitor in GND 10u; V2 pwm-source g GND ${PWM}; Q1 mosfet g d GND; L1 inductor in d; D1 diode d out; ${PLAIN}`,
    'D1 D2',
  ],
  'a boost with a tapped winding': [
    `${LOW_SIDE}; T1 transformer in d s d; D1 diode s out; ${PLAIN}`,
    'D1',
  ],
  'a boost with a very small coil': [`${LOW_SIDE}; L1 inductor in d 47n; D1 diode d out; ${PLAIN}`],
  'a boost with a charge pump on its switch': [
    `${BOOST}; ${PLAIN}; C2 capacitor d p 1u; D2 diode GND p; D3 diode p b; C3 capacitor b GND 1u; R2 resistor b GND`,
  ],
  'a buck with a stray inductance': [
    `${HIGH_SIDE}; L2 inductor GND a 10n; D1 diode a d; L1 inductor d out; ${PLAIN}`,
    'D1',
  ],
  'an inductor between two equal rails': [`${DC}; V2 dc-source b GND 12; L1 inductor in b`],
  'a diode on a ramp that returns': ['V1 piecewise-source a GND 0 0, 1m 5, 2m 0; D1 diode a GND'],
  'a SEPIC': [`${SEPIC}; ${PLAIN}`, 'D1 Q1 C2'],
  'a SEPIC LED driver': [`${SEPIC}; ${RAIL}; DS1 led-string out GND`, 'D1 C1 DS1'],
  'a SEPIC on one core': [
    `${LOW_SIDE}; T1 transformer in d s GND turns2=58; C2 capacitor d s 10u; D1 diode s out; ${PLAIN}`,
    'D1',
  ],
  'a Ćuk converter': [
    `${LOW_SIDE}; L1 inductor in d; C2 capacitor d s 10u; D1 diode s GND; L2 inductor s out; ${NEGATIVE}`,
    'C1 I1 D1',
  ],
  'a Ćuk converter with a resistor': [
    `${LOW_SIDE}; L1 inductor in d; C2 capacitor d s 10u; D1 diode s GND; L2 inductor s out; ${PLAIN}`,
    'D1',
  ],
  'a Zeta converter': [
    `${HIGH_SIDE}; L1 inductor d GND; C2 capacitor s d 10u polarised=yes; D1 diode GND s; L2 inductor s out; ${RAIL}; I1 load out GND`,
    'C1 C2 I1 D1',
  ],
  'an inverting converter': [`${INVERTING}; ${NEGATIVE}`, 'D1 C1 I1'],
  'an inverting converter with a resistor': [`${INVERTING}; ${PLAIN}`, 'D1'],
  'a string as an inverting converter’s diode': [
    `${HIGH_SIDE}; L1 inductor d GND; DS1 led-string GND d`,
  ],
  'a relay with its freewheel diode': [
    `${LOW_SIDE}; L1 inductor in d 10m resistance=100; D1 diode d in`,
    'D1 Q1',
  ],
  'a switched resistor': [`${LOW_SIDE}; R1 resistor in d 100`, 'Q1'],
  'a switched heavy load behind a diode': [`${LOW_SIDE}; D1 diode in k; R1 resistor k d 0.5`],
  'a string behind a resistor': [`${DC}; R1 resistor in a 100; DS1 led-string a GND 3`, 'DS1 V1'],
  'two strings in series': [
    `${DC}; R1 resistor in a 100; DS1 led-string a b 1; DS2 led-string b GND 1`,
    'DS1 DS2',
  ],
  'two strings in parallel': [
    `${DC}; R1 resistor in a 100; DS1 led-string a GND 3; DS2 led-string a GND 3`,
    'DS2',
  ],
  'two LEDs back to back': [
    `${DC}; R1 resistor in a 1k; DS1 led-string a GND 1; DS2 led-string GND a 1`,
  ],
  'an LED that a source sinks': [
    `${DC}; V2 pwm-source k GND ${PWM}; R1 resistor in a 1k; DS1 led-string a k 1`,
  ],
  'a string at its own voltage': ['V1 dc-source a GND 40; DS1 led-string a GND', 'DS1'],
  'a string on the mains': ['V1 mains l GND; R1 resistor l a; DS1 led-string GND a'],
  'a series guard diode': [`${DC}; D1 diode in out; ${PLAIN}`, 'D1'],
  'a shunt guard diode': [`${DC}; D1 diode GND in; R1 resistor in GND`],
  'a shunt guard diode behind a resistor': [`${DC}; R1 resistor in a 10; D1 diode GND a`],
  'a guard MOSFET': ['V1 dc-source in r 12; Q1 mosfet in r GND; R1 resistor in GND 10'],
  'a load switch that is held on': [
    `${DC}; Q1 mosfet in d GND; L1 inductor in out; C1 capacitor out d 10u; R1 resistor out d 0.5`,
  ],
  'clamps to both rails': [
    `${DC}; V2 pwm-source s GND ${PWM}; R1 resistor s a; D1 diode a in; D2 diode GND a; R2 resistor a GND`,
  ],
  'a clamp behind a coupling capacitor': [
    `${DC}; V2 pwm-source s GND ${PWM}; C1 capacitor s a; D1 diode a in; R2 resistor a GND`,
  ],
  'two supplies through diodes': [
    `${DC}; V2 dc-source b GND 0; D1 diode in out; D2 diode b out; ${RAIL}; I1 load out GND`,
  ],
  'a load between two rails': [`${DC}; V2 dc-source b GND 5; R1 resistor in GND; I1 load in b`],
  'a diode at its own drop': ['V1 dc-source a GND 0.7; D1 diode a GND'],
  'a Zener regulator': [`${DC}; R1 resistor in out 470; D1 zener GND out; ${RAIL}`, 'D1 C1'],
  'Zener diodes back to back': [`${DC}; R1 resistor in out 470; D1 zener m out; D2 zener m GND`],
  'a suppressor across the supply': [`${DC}; D1 zener GND in 15; R1 resistor in GND`],
  'a negative supply': [
    'V1 dc-source GND n 12; C1 capacitor GND n 10u polarised=yes; I1 load GND n',
  ],
  'a negative voltage': [
    'V1 dc-source n GND -12; C1 capacitor GND n 10u polarised=yes; I1 load GND n',
    'C1 I1',
  ],
  'a bridge': [`${BRIDGE}; ${RAIL}; R1 resistor out GND`, 'C1'],
  'a bridge of four diodes': [
    `V1 mains l n; D1 diode l out; D2 diode n out; D3 diode GND l; D4 diode GND n; ${RAIL}; R1 resistor out GND`,
    'C1',
  ],
  'a half-wave rectifier': [`V1 mains l GND; D1 diode l out; ${RAIL}; R1 resistor out GND`, 'C1'],
  'a mains transformer': [
    `V1 mains l PGND; T1 transformer l PGND a b inductance=10; BR1 bridge out a b GND; ${RAIL}; I1 load out GND`,
    'C1 I1',
  ],
  'a voltage doubler': [
    `V1 mains l GND; C2 capacitor p l 1u polarised=yes; D1 diode GND p; D2 diode p out; ${RAIL}; I1 load out GND`,
  ],
  'a negative charge pump with a bleeder': [
    `${DC}; V2 pwm-source s GND ${PWM}; C2 capacitor s p 1u; D1 diode p GND; D2 diode out p; ${NEGATIVE}; R1 resistor in out 1M`,
  ],
  'a bootstrap': [
    `${BUCK}; ${PLAIN}; D2 diode in b; C2 capacitor b d 1u polarised=yes; R2 resistor b d`,
  ],
  'a gate with a turn-off diode': [
    `${DC}; V2 pwm-source s GND ${PWM}; R1 resistor s g 47; D1 diode g s; R2 resistor g GND; Q1 mosfet g d GND; R3 resistor in d`,
  ],
  'a coil with its resistance': [`${DC}; L1 inductor in GND 2m resistance=4`],
  'a winding on a square wave about zero': [
    'V1 pwm-source a GND duty=0.5 frequency=100k high=12 low=-12; T1 transformer a GND s GND; R1 resistor s GND',
  ],
  'an optocoupler': [`${DC}; R1 resistor in a; R2 resistor in c; U1 optocoupler a GND GND c`],
};

describe.each(Object.entries(CIRCUITS))('%s', (_, [parts, turnable]) => {
  test('raises no alarm', () => {
    expect(found(project(parts)).filter((each) => !each.startsWith('unconnected-pin'))).toEqual([]);
  });

  test.each(turnable?.split(' ') ?? [])(
    'names %s, and nothing else, once that is turned round',
    (ref) => {
      const mistakes = found(turned(parts, ref)).filter(
        (each) => !each.startsWith('unconnected-pin'),
      );
      expect(mistakes).toEqual([`${CODES[ref.replace(/\d+$/, '')]} ${ref}`]);
    },
  );
});

const gated = (source: string, more = ''): string =>
  `${DC}; V2 pwm-source s GND ${source}; ${more || 'R2 resistor s g 10'}; Q1 mosfet g d GND; L1 inductor in d; D1 diode d out; ${PLAIN}`;

test.each([
  [`${DC}; L1 inductor in GND`, 'across-source L1'],
  [`${DC}; L1 inductor in GND resistance=50m`, 'across-source L1'],
  [`${DC}; D1 diode in GND`, 'across-source D1'],
  [`${DC}; L1 inductor in a; D1 diode a GND`, 'across-source L1'],
  [`${DC}; T1 transformer in GND s GND; R1 resistor s GND`, 'across-source T1'],
  [`${DC}; DS1 led-string in GND 2`, 'across-source DS1'],
  [`${DC}; D1 zener GND in 3.3 resistance=1`, 'across-source D1'],
  [`${DC}; D1 zener in GND`, 'across-source D1'],
  [`${DC}; V2 dc-source b GND 5; L1 inductor in b`, 'across-source L1'],
  [`${DC}; V2 dc-source b GND 5; D1 diode in b`, 'across-source D1'],
  [`${DC}; V2 dc-source b in 5; L1 inductor b GND`, 'across-source L1'],
  ['V1 piecewise-source in GND; L1 inductor in GND', 'across-source L1'],
  [`${DC}; DS1 led-string in a 1; DS2 led-string a GND 1`, 'across-source DS1'],
  [`${DC}; L1 inductor in GND 1m resistance=100; DS1 led-string in GND 2`, 'across-source DS1'],
  [`${BOOST}; DS1 led-string out GND 2`, 'across-source DS1'],
  [`${BRIDGE}; DS1 led-string out GND`, 'across-source DS1'],
  [`${DC}; R1 resistor in c; U1 optocoupler in GND GND c`, 'across-source U1'],
  [`${DC}; V2 pwm-source g GND ${PWM}; Q1 mosfet g in GND`, 'across-source Q1'],
  ['V1 mains l GND; D1 diode GND l', 'across-source D1'],
  ['V1 mains l GND; T1 transformer l GND s GND; R1 resistor s GND', 'across-source T1'],
  [`${BRIDGE}; L1 inductor out GND`, 'across-source BR1'],
  ['V1 mains l n; BR1 bridge l out GND n; R1 resistor out GND', 'across-source BR1'],
  [gated(''), 'gate-never-off Q1'],
  [gated(`${PWM} low=3`), 'gate-never-off Q1'],
  [gated('duty=0.4 frequency=100k high=2'), 'gate-never-on Q1'],
  // The divider gives 10 V × 1 kΩ / 11 kΩ.
  [gated(PWM, 'R2 resistor s g 10k; R3 resistor g GND 1k'), 'gate-never-on Q1'],
  // With 100 µs behind it, the gate hovers at the mean of 4 V.
  [gated(PWM, 'R2 resistor s g 100k'), 'gate-never-off Q1'],
  [
    `${DC}; V2 pwm-source g GND ${PWM}; Q1 mosfet g in d; D1 diode GND d; L1 inductor d out; ${PLAIN}`,
    'gate-never-on Q1',
  ],
  [`${DC}; R1 resistor in a; R2 resistor in c; U1 optocoupler GND a GND c`, 'reversed-diode U1'],
  [`${DC}; R1 resistor in a; R2 resistor in c; U1 optocoupler a GND c GND`, 'reversed-part U1'],
  [`${DC}; R1 resistor in k; U1 shunt-reference k k GND`, 'reversed-part U1'],
])('%s has the mistake %s', (parts, mistake) => {
  expect(found(project(parts))).toEqual([mistake]);
});

test('a source that steps is not judged by its first value', () => {
  const stepping = { ...project(gated('')), steps: ['V2=0.4@10u'] };
  expect(found(stepping)).toEqual([]);
});

test('pasted models are judged as our own parts are', () => {
  const pasted = (schematic: Schematic): Schematic => {
    const texts = { D1: '.model D D(IS=10n N=1.8)', Q1: '.model M NMOS(VTO=3 KP=10)' };
    for (const [ref, text] of Object.entries(texts)) {
      Object.assign(schematic.parts[ref], { type: 'spice-model', values: { text } });
    }
    return schematic;
  };
  const parts = `${BOOST}; ${PLAIN}`;
  expect(found(pasted(project(parts)))).toEqual([]);
  expect(found(pasted(turned(parts, 'D1')))).toEqual(['reversed-diode D1']);
  expect(found(pasted(turned(parts, 'Q1')))).toEqual(['reversed-mosfet Q1']);
  expect(found(pasted(project(parts.replace('high=10', 'high=2.8'))))).toEqual([
    'gate-never-on Q1',
  ]);
});

test.each([
  ['mp4658', 'DS2', 'D1', 'D2', 'D3', 'Q1', 'C1', 'C3', 'C4', 'I1', 'V2'],
  ['imx111u', 'DS1', 'D2', 'Q1', 'Q3', 'C3', 'C8', 'I2'],
  ['iml204dg', 'DS5', 'Q2', 'C4', 'I1'],
])('the example %s names each part that is turned round', (id, ...refs) => {
  for (const ref of refs) {
    const { schematic } = edited(id, `${ref}<>`);
    expect(found(schematic)).toEqual([`${CODES[ref.replace(/\d+$/, '')]} ${ref}`]);
  }
});

test('no example or design raises an alarm', () => {
  const designs = seededSpecifications(18).map((specification) => designed(specification).project);
  expect([...examples.map(({ open }) => open()), ...designs].flatMap(found)).toEqual([]);
});

test('a drawing that is too large to search says so', () => {
  const stage = (n: number): string =>
    `D${n} diode n${n} n${n + 1}; C${n} capacitor n${n + 1} GND polarised=yes; R${n} resistor n${n + 1} GND`;
  const ladder = Array.from({ length: 300 }, (_, n) => stage(n)).join(';');
  expect(found(project(`V1 dc-source n0 GND; ${ladder}`))).toEqual(['not-checked']);
});

test('a mistake is a warning that lets the run go on, and one error in the review', () => {
  const compiled = compile(turned(`${FLYBACK}; ${RAIL}; I1 load out GND`, 'D1'));
  expect(compiled.circuit).toBeDefined();
  expect(compiled.diagnostics).toMatchObject([{ severity: 'warning', at: [{ part: 'D1' }] }]);
  expect(reviewDrawing(compiled).findings).toMatchObject([
    { severity: 'error', rule: 'reversed-diode' },
  ]);
});

test('a mistake that the review waives is only a note', () => {
  const schematic = project(`${DC}; L1 inductor in GND`);
  const [{ rule, parts }] = reviewDrawing(compile(schematic)).findings;
  schematic.waivers = [{ rule, parts: [...parts], reason: 'A test of the ramp.' }];
  expect(compile(schematic).diagnostics).toMatchObject([{ severity: 'note' }]);
});

describe('a ground symbol with no wire', () => {
  const withGround = (parts: string): Schematic => {
    const schematic = project(parts);
    schematic.parts.loose = { ...schematic.parts.R1, type: 'ground', refs: [], values: {} };
    return schematic;
  };

  test('is named as the reason why there is no ground', () => {
    const [only] = compile(withGround('V1 dc-source a b; R1 resistor a b')).diagnostics;
    expect(only).toMatchObject({ code: 'no-ground', at: [{ part: 'loose' }] });
    expect(only.message).toMatch(/^The ground symbol is not wired/);
  });

  test('is pointed out beside one that is wired, though a wire hangs from it', () => {
    const schematic = withGround(`${DC}; R1 resistor in GND`);
    schematic.junctions.end = { x: 0, y: 50 };
    schematic.wires.stub = {
      from: { part: 'loose', pin: '1' },
      to: { junction: 'end' },
      corners: [],
    };
    expect(compile(schematic).diagnostics).toMatchObject([
      { code: 'unwired-ground', at: [{ part: 'loose' }] },
    ]);
  });
});
