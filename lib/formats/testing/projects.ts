import fc from 'fast-check';
import { wired } from '../../netlist/testing/wired';
import { library } from '../../parts/library';
import type { Param } from '../../parts/kit/definition';
import { blankSchematic, type Part, type Schematic } from '../../schematic/document';
import { placedPins } from '../../schematic/geometry';

export const AWKWARD_NAMES = [
  ...['=1+1', '+1', '-1.5', '@SUM(A1)', '<b>x</b>', 'a"b)', "it's", 'a\\', 'a&amp;b', '__proto__'],
  ...['two\nlines', 'two lines', 'two_lines', 'a/b', '${TITLE}', '$(TITLE)', 'D[0..3]', '#1'],
  ...['R01', 'R1', '電源', 'Größe', 'a;b,c', '_x0041_', '007', 'bell\u0007'],
];

/** A ladder of resistors. Each has an awkward name for its reference, part number and net. */
export function awkwardProject(): Schematic {
  const lines = AWKWARD_NAMES.map((_, index) => `X${index} resistor n${index} GND ${index + 1}k`);
  const project = wired(['V1 dc-source n0 GND 5', ...lines].join('\n'), {
    title: AWKWARD_NAMES.join(' '),
    notes: { n1: { x: 0, y: -100, text: AWKWARD_NAMES.join('\n') } },
  });
  for (const part of Object.values(project.parts)) {
    const name =
      AWKWARD_NAMES[Number(/^[Xn](\d+)$/.exec(`${part.refs[0] ?? part.values.name}`)?.[1])];
    if (name === undefined) continue;
    if (part.refs.length === 0) part.values.name = name;
    else Object.assign(part, { refs: [name], values: { ...part.values, partNumber: name } });
  }
  return spreadOut(project);
}

/** Stands the parts of a `wired` project in a row, in every orientation, each label on its pin. */
export function spreadOut(project: Schematic): Schematic {
  Object.values(project.parts)
    .filter(({ refs }) => refs.length > 0)
    .forEach((part, index) =>
      Object.assign(part, { x: 200 * index, turns: index % 4, mirrored: index % 8 > 3 }),
    );
  for (const { from, to } of Object.values(project.wires)) {
    if (!('part' in from && 'part' in to)) continue;
    const { x, y } = placedPins(project.catalogue, project.parts[from.part]).find(
      ({ name }) => name === from.pin,
    )!;
    Object.assign(project.parts[to.part], { x, y });
  }
  return project;
}

const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom(...AWKWARD_NAMES));
const positive = fc.double({ min: 1e-15, max: 1e12, noNaN: true });

function valueOf(param: Param): fc.Arbitrary<number | string> {
  if (param.type !== 'text') return param.integer ? fc.constant(param.default) : positive;
  return param.choices ? fc.constantFrom(...param.choices) : text;
}

/** Any parts with any values, wired at random on a sheet of `span` grid steps. */
export function anyProject(span: number, withValues = true): fc.Arbitrary<Schematic> {
  const coordinate = fc.integer({ min: 0, max: span }).map((steps) => 10 * steps);
  const position = { x: coordinate, y: coordinate };
  const parts = library.map((definition) =>
    fc.record({
      type: fc.constant(definition.id),
      ...position,
      turns: fc.constantFrom<Part['turns']>(0, 1, 2, 3),
      mirrored: fc.boolean(),
      values: fc.record(
        Object.fromEntries(
          Object.entries(withValues ? definition.params : {})
            .filter(([name]) => definition.applies?.(name, {}) ?? true)
            .map(([name, param]) => [name, valueOf(param)]),
        ),
        { requiredKeys: [] },
      ),
      refs: fc.constant(definition.members?.map(() => 'R') ?? [definition.prefix].filter(Boolean)),
    }),
  );
  return fc
    .record({
      title: text,
      parts: fc.array(fc.oneof(...parts), { minLength: 1, maxLength: 10, size: 'max' }),
      junctions: fc.array(fc.record(position), { maxLength: 3 }),
      wires: fc.array(
        fc.tuple(fc.nat(), fc.nat(), fc.array(fc.record(position), { maxLength: 2 })),
      ),
      notes: fc.array(fc.record({ ...position, text }), { maxLength: 2 }),
      lists: fc.record({
        probes: fc.array(text),
        faults: fc.array(text),
        steps: fc.array(text),
        measurements: fc.array(text),
      }),
      stop: positive,
    })
    .map(({ title, parts, junctions, wires, notes, lists, stop }) => {
      const byId = <T>(prefix: string, items: T[]) =>
        Object.fromEntries(items.map((item, index) => [`${prefix}${index}`, item]));
      let count = 0;
      const named = parts.map((part) => ({ ...part, refs: part.refs.map((ref) => ref + ++count) }));
      const ends = [
        ...named.flatMap((part, index) =>
          placedPins({}, part as Part).map(({ name }) => ({ part: `p${index}`, pin: name })),
        ),
        ...junctions.map((_, index) => ({ junction: `j${index}` })),
      ];
      const drawn = wires.map(([from, to, corners]) => ({
        from: ends[from % ends.length],
        to: ends[to % ends.length],
        corners,
      }));
      return structuredClone({
        ...blankSchematic(),
        ...lists,
        title,
        parts: byId('p', named),
        junctions: byId('j', junctions),
        wires: byId('w', drawn),
        notes: byId('n', notes),
        settings: { stop, mode: 'fast', ambient: -40 },
      }) as Schematic;
    });
}
