import { describe, expect, test } from 'vitest';
import { buildModel } from './kit/build';
import { library } from './library';
import { GRID } from './kit/symbol';
import { valueProblem, valuesOf } from './kit/values';

const areDistinct = (names: string[]) =>
  new Set(names.map((name) => name.toLowerCase())).size === names.length;

test('ids are distinct', () => expect(areDistinct(library.map(({ id }) => id))).toBe(true));

describe.each(library)('$id', (definition) => {
  const values = valuesOf(definition);
  const { pins, body } = definition.symbol(values);

  test('allows its own defaults', () => {
    const problems = Object.values(definition.params).map((param) =>
      valueProblem(param, param.default),
    );
    expect([...problems, definition.check?.(values)].filter(Boolean)).toEqual([]);
    expect(areDistinct(Object.keys(definition.params))).toBe(true);
  });

  test('has distinct pins on the grid, outside its body', () => {
    expect(areDistinct(pins.map(({ name }) => name))).toBe(true);
    expect(areDistinct(pins.map(({ x, y }) => `${x},${y}`))).toBe(true);
    const inside = (x: number, y: number) =>
      x > body.x && x < body.x + body.width && y > body.y && y < body.y + body.height;
    expect(pins.filter(({ x, y }) => x % GRID !== 0 || y % GRID !== 0 || inside(x, y))).toEqual([]);
  });

  test('asks its model only for pins that it has', () => {
    const wiredPins = Object.fromEntries(pins.map(({ name }) => [name, name]));
    const { elements } = buildModel(definition, {
      ref: 'U1',
      values,
      pins: wiredPins,
      ambient: 25,
    });
    const loose = elements
      .flatMap(({ plus, minus }) => [plus, minus])
      .filter((node) => node.startsWith('U1#pin.'));
    expect(loose).toEqual([]);
  });

  test.runIf(definition.prefix && !definition.simulationOnly)('has what the BOM needs', () => {
    expect(values).toMatchObject({
      // Only the user knows the package of a pasted model.
      footprint: definition.id === 'spice-model' ? '' : expect.stringContaining(':'),
      manufacturer: expect.any(String),
      doNotFit: 'no',
    });
  });
});
