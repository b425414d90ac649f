import { expect, test } from 'vitest';
import { DisjointSets } from '.';

test('keys share a root once a chain of joins links them, and only then', () => {
  const sets = new DisjointSets();
  expect([sets.join('a', 'b'), sets.join('c', 'd')]).toEqual([true, true]);
  expect(['a', 'b', 'c', 'd', 'e'].map((key) => sets.root(key))).toEqual(['b', 'b', 'd', 'd', 'e']);
  expect([sets.join('a', 'c'), sets.join('b', 'd')]).toEqual([true, false]);
  expect(['a', 'b', 'c', 'd', 'e'].map((key) => sets.root(key))).toEqual(['d', 'd', 'd', 'd', 'e']);
});
