import { expect, test } from 'vitest';
import { writeSvg } from '.';
import { exportAs } from '../registry';
import { wired } from '../../netlist/testing/wired';
import { awkwardProject } from '../testing/projects';

test('names add no markup, and are still there to read', () => {
  const svg = writeSvg(awkwardProject());
  const tags = new Set([...svg.matchAll(/<\/?([^\s>]*)/g)].map(([, name]) => name));
  expect([...tags].sort()).toEqual(['g', 'path', 'svg', 'text', 'title']);
  expect(svg).not.toMatch(/&(?!#\d+;)|(?!\n)\p{Cc}/u);
  const read = svg.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  for (const name of ['<b>x</b>', 'a"b)', 'a&amp;b', '電源']) expect(read).toContain(`>${name}<`);
});

test('the picture shows a value that was set for the export', async () => {
  const { content } = await exportAs('svg', wired('R1/R2 divider a b c'), { set: ['R2=4k7'] });
  expect(content).toMatch(/>R1<.*>100 kΩ<.*>R2<.*>4.7 kΩ</);
});

test('a part of an unknown kind is drawn too', async () => {
  const project = wired('R1 resistor a b');
  project.parts.R1.type = 'flux-gate';
  expect((await exportAs('svg', project)).content).toContain('>flux-gate<');
});

test('a part that is not fitted is crossed out, and says so', () => {
  const [fitted, unfitted] = ['no', 'yes'].map((doNotFit) =>
    writeSvg(wired(`R1 resistor a b doNotFit=${doNotFit}`)),
  );
  const strokes = (svg: string) => svg.match(/M-?\d/g)!.length;
  expect(strokes(unfitted)).toBe(strokes(fitted) + 2);
  expect([fitted, unfitted].map((svg) => svg.includes('>not fitted<'))).toEqual([false, true]);
});
