import { expect, test } from 'vitest';
import { failure, success } from '../units/result';
import { parseFault, parseSetting, printFault, printSetting } from '.';

test.each([
  ['DS2:open', { target: 'DS2', kind: 'open' }],
  ['DS2:open@150m', { target: 'DS2', kind: 'open', from: 0.15 }],
  [' ds2 : OPEN @ 0.15 .. 300 ms ', { target: 'ds2', kind: 'open', from: 0.15, to: 0.3 }],
  ['DS2:short=3@1..2', { target: 'DS2', kind: 'short', argument: '3', from: 1, to: 2 }],
  ['U1.LED1:bridge=LED2@5u', { target: 'U1.LED1', kind: 'bridge', argument: 'LED2', from: 5e-6 }],
  ['a:b@c:ground', { target: 'a:b@c', kind: 'ground' }],
])('reads and prints the fault %s', (text, fault) => {
  expect(parseFault(text)).toEqual(success(fault));
  expect(parseFault(printFault(fault))).toEqual(success(fault));
});

test.each([
  'DS2',
  ':open',
  'DS2:open@',
  'DS2:open@soon',
  'DS2:open@-1m',
  'DS2:open@2..1',
  'DS2:open@1..2..3',
])('refuses the fault %s', (text) => expect(parseFault(text)).toEqual(failure(expect.any(String))));

test.each([
  ['R1=160k', { target: 'R1', value: '160k' }],
  ['DS1.count = 13', { target: 'DS1.count', value: '13' }],
  ['I1=3@400m', { target: 'I1', value: '3', at: 0.4 }],
])('reads and prints the setting %s', (text, setting) => {
  expect(parseSetting(text)).toEqual(success(setting));
  expect(parseSetting(printSetting(setting))).toEqual(success(setting));
});

test.each(['R1', '=5', 'I1=3@later'])('refuses the setting %s', (text) => {
  expect(parseSetting(text)).toEqual(failure(expect.any(String)));
});
