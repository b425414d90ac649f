import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProjectError } from '../schematic/project-error';
import { exportAs, FORMATS, type FormatName } from './registry';
import { deckOf, prepare, prepareDeck, runJob } from '../analysis';
import { wired } from '../netlist/testing/wired';
import type { Schematic } from '../schematic/document';
import { projectFromJson, readProject, writeProject } from '../schematic/file';
import { decodeText } from '../text/decode';
import { linkFragment, readLink } from './link';
import { anyProject, awkwardProject } from './testing/projects';

test('save and open, and link and open, give the same project', () => {
  const property = fc.property(anyProject(1000), (project) => {
    expect(readProject(decodeText(Buffer.from(writeProject(project))))).toEqual(project);
    expect(readLink(`#${linkFragment(project)}`)).toEqual(project);
  });
  fc.assert(property, { seed: 6, numRuns: 200 });
});

test('a file with anything in any field is refused in words, or exports without a crash', async () => {
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom('constructor', 'toString', 'p0', 'divider', 'ground', '', 1e308, -1, 0.5, []),
  );
  const property = fc.asyncProperty(anyProject(30), fc.nat(), odd, async (project, pick, value) => {
    const file = JSON.parse(writeProject(project));
    const fields: [Record<string, unknown>, string][] = [];
    JSON.stringify(file, function (key, item) {
      if (key) fields.push([this, key]);
      return item;
    });
    const [owner, key] = fields[pick % fields.length];
    owner[key] = value;
    let opened;
    try {
      opened = projectFromJson(file);
    } catch (error) {
      return void expect(error).toBeInstanceOf(ProjectError);
    }
    for (const format of Object.keys(FORMATS).filter((name) => name !== 'bom-xlsx')) {
      const { content, diagnostics } = await exportAs(format as FormatName, opened);
      expect(content ?? diagnostics[0].message).toBeTruthy();
    }
  });
  await fc.assert(property, { seed: 6, numRuns: 400 });
});

/** The project's measurements, and those of the deck that it exports. */
function bothWays(project: Schematic) {
  const { job } = prepare(project);
  const back = prepareDeck(deckOf(job!, project.title));
  expect(back.diagnostics).toEqual([]);
  return [job!, back.job!].map((each) => runJob(each).measurements);
}

test('SPICE out and in gives the same results', () => {
  const between = (from: number, to: number) =>
    fc
      .integer({ min: 0, max: 100 })
      .map((step) => (from * (to / from) ** (step / 100)).toPrecision(3));
  const branch = fc.oneof(
    between(1, 1e6).map((ohms) => ['R', `resistor @ ${ohms}`]),
    between(1e-8, 1e-5).map((farads) => ['C', `capacitor @ ${farads} esr=1`]),
    between(1e-4, 1e-1).map((henries) => ['L', `inductor @ ${henries} resistance=10`]),
    between(2, 9).map((volts) => ['D', `zener @ ${volts}`]),
    fc.constant(['D', 'diode @']),
  );
  const net = fc.constantFrom('a', 'b', 'c', 'GND');
  const branches = fc.array(fc.tuple(branch, net, net), { minLength: 2, maxLength: 6 });
  const property = fc.property(branches, between(1e3, 1e4), (drawn, hertz) => {
    const lines = [
      `V1 pwm-source in GND 0.4 frequency=${hertz} high=12`,
      ...['in a 100', 'a b 220', 'b c 470', 'c GND 1M'].map((r, n) => `R10${n} resistor ${r}`),
      ...drawn
        .filter(([, from, to]) => from !== to)
        .map(
          ([[prefix, rest], ...ends], n) => `${prefix}${n} ${rest.replace('@', ends.join(' '))}`,
        ),
    ];
    const [ours, theirs] = bothWays(
      wired(lines.join('\n'), {
        measurements: ['a avg v(a)', 'b rms v(b)', 'c find v(c) at=1.87m'],
        settings: { stop: 2e-3, mode: 'switching', ambient: 25 },
      }),
    );
    for (const name of ['a', 'b', 'c']) expect(theirs[name]).toBeCloseTo(ours[name]!, 2);
  });
  fc.assert(property, { seed: 6, numRuns: 40 });
});

test('awkward names come back from SPICE as the same circuit', () => {
  const [ours, theirs] = bothWays({ ...awkwardProject(), measurements: ['amps avg i(V1)'] });
  expect(ours.amps).toBeCloseTo(-5e-3, 6);
  expect(theirs.amps).toBeCloseTo(-5e-3, 6);
});
