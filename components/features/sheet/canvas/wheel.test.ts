import { expect, test } from 'vitest';
import { wheelReader } from './wheel';

const wheel = (deltaY: number, rest = {}) => ({
  ...{ deltaX: 0, deltaY, deltaMode: 0, timeStamp: 0 },
  ...{ ctrlKey: false, metaKey: false, shiftKey: false },
  ...rest,
});

test('a notch of a mouse wheel zooms, in pixels or in lines', () => {
  expect(wheelReader()(wheel(-100)).zoom).toBeGreaterThan(1);
  expect(wheelReader()(wheel(3, { deltaMode: 1 })).zoom).toBeLessThan(1);
});

test('two fingers pan to the end of a swipe, however fast it becomes', () => {
  const read = wheelReader();
  expect(read(wheel(4))).toEqual({ x: 0, y: 4 });
  expect(read(wheel(140, { timeStamp: 16 }))).toEqual({ x: 0, y: 140 });
  expect(read(wheel(100, { timeStamp: 1000 }))).toHaveProperty('zoom');
});

test('a pinch zooms', () => {
  expect(wheelReader()(wheel(-3, { ctrlKey: true })).zoom).toBeGreaterThan(1);
});
