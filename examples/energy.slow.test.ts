import { expect, test } from 'vitest';
import { prepare } from '../lib/analysis';
import { current, multiply, simulate, voltage, type Measurement } from '../lib/solver';
import { open } from './testing/run';

// Powers always add up to zero at one instant. The test is that what flowed into each capacitor and
// inductor, as integrated, is what it holds at the end.
test('what the mains puts in is what the parts burn and store, within 0.1 %', () => {
  const stop = 0.06;
  const { circuit } = prepare(open('mp4658-monitor')).job!;
  const measurements = circuit.elements.map((element): Measurement => {
    const { id: name, kind, plus, minus } = element;
    if (kind === 'capacitor') return { name, kind: 'find', at: stop, signal: voltage(plus, minus) };
    if (kind === 'inductor') return { name, kind: 'find', at: stop, signal: current(name) };
    const signal = multiply(voltage(plus, minus), current(name));
    return { name, kind: 'integ', signal };
  });
  const found = simulate(circuit, { stop, measurements }).measurements();

  let supplied = 0;
  let spent = 0;
  for (const element of circuit.elements) {
    const value = found[element.id]!;
    if (element.kind === 'capacitor') spent += (element.farads * value ** 2) / 2;
    else if (element.kind === 'inductor') spent += (element.henries * value ** 2) / 2;
    else if (element.part === 'V1') supplied -= value;
    else spent += value;
  }
  // The bulk capacitor alone holds 4 J.
  expect(supplied).toBeGreaterThan(4);
  expect(Math.abs(spent / supplied - 1)).toBeLessThan(1e-3);
});
