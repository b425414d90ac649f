import { expect, test } from 'vitest';
import { open } from '../../examples/testing/run';
import { compile } from '.';

test('the pulses of an output are found by its name, in any case', () => {
  const compiled = compile(open('imx111u-tv'));
  const [, cv2] = compiled.readouts.get('U1')!.pulses!;
  expect(compiled.resolve({ quantity: 'pulserate', names: ['u1.cv2'] }).value).toBe(cv2.rate);
  expect(compiled.resolve({ quantity: 'pulselimit', names: ['U1.CV2'] }).value).toBe(cv2.limit);
});

test.each([
  ['imx102u-monitor', 'feeding(U1.CV2)', 'The outputs are U1.CV1 and U1.LED.'],
  ['iml204dg-8-string', 'pulselimit(U3.CV1)', 'U3.CV1 has no power limit.'],
  ['mp4658-monitor', 'pulserate(U1.LED)', 'needs a controller that steers pulses'],
])('in %s, %s is refused with the reason', (id, text, reason) => {
  expect(compile(open(id)).signal(text).message).toContain(reason);
});
