import { expect, test } from 'vitest';
import { blankSchematic, type Part, type Schematic } from './document';
import { findNets } from './nets';

const part = (type: string, ref = '', values = {}): Part => ({
  type,
  refs: ref ? [ref] : [],
  x: 0,
  y: 0,
  turns: 0,
  mirrored: false,
  values,
});

/** All parts lie on each other, to show that positions decide nothing. */
function sheet(parts: Record<string, Part>, ...joins: [string, string][]): Schematic {
  const end = (text: string) => ({ part: text.split('.')[0], pin: text.split('.')[1] });
  const wires = joins.map(([from, to], n) => [
    `w${n}`,
    { from: end(from), to: end(to), corners: [] },
  ]);
  return { ...blankSchematic(), parts, wires: Object.fromEntries(wires) };
}

const label = (name: string): Part => part('net-label', '', { name });
const resistors = { a: part('resistor', 'R10'), b: part('resistor', 'R2') };

test('a net with no label is named after a pin: a chip’s first, then in natural order', () => {
  const nets = findNets(
    sheet({ ...resistors, u: part('mp4658', 'U1') }, ['a.1', 'b.2'], ['a.2', 'u.FB']),
  );
  expect(nets.ofWire('w0')!.name).toBe('R2.2');
  expect(nets.ofWire('w1')!.name).toBe('U1.FB');
  expect(nets.at({ part: 'b', pin: '1' })!.pins).toEqual([{ part: 'b', pin: '1' }]);
});

test('labels of one name join, whatever the letter case and spaces', () => {
  const parts = { ...resistors, l: label('Vout'), m: label(' VOUT ') };
  const net = findNets(sheet(parts, ['a.1', 'l.1'], ['b.1', 'm.1'])).named('vout')!;
  expect(net.pins.map((pin) => pin.part)).toEqual(['a', 'b']);
  expect(net.labels).toHaveLength(1);
});

test('a ground outranks a label, and the two grounds are apart', () => {
  const parts = { l: label('AGND'), g: part('ground'), p: part('primary-ground') };
  const nets = findNets(sheet(parts, ['l.1', 'g.1']));
  expect(nets.all.map(({ name }) => name)).toEqual(['GND', 'PGND']);
  expect(nets.named('AGND')).toBe(nets.named('GND'));
});

test('a label that looks like a made-up name joins nothing', () => {
  const nets = findNets(
    sheet({ ...resistors, l: label('r2.1'), m: label('__proto__') }, ['a.1', 'l.1']),
  );
  expect(nets.at({ part: 'b', pin: '1' })!.name).toBe('R2.1_2');
  expect(nets.named('__proto__')!.markers).toHaveLength(1);
});
