import type { VendorModel } from '../../../spice';
import { chipSymbol } from '../../kit/symbol/chip';
import { readPinNumbers } from '../../kit/packages';
import { diodeSymbol, line } from '../../kit/symbol/shapes';
import type { PartSymbol } from '../../kit/symbol';

/** A dot would make `X1.a.b` ambiguous, and a subcircuit may name one node twice. */
export function pinNames({ pins }: VendorModel): string[] {
  const names = pins.map((pin) => pin.toUpperCase().replaceAll('.', '_'));
  return names.map((name, index) => (names.indexOf(name) < index ? `${name}#${index + 1}` : name));
}

/** A diode, or else a box. Its pins are in the model's order, and each shows its first pad. */
export function modelSymbol(model: VendorModel | undefined, pinNumbers: string): PartSymbol {
  const names = model ? pinNames(model) : [];
  const read = readPinNumbers(pinNumbers, names);
  const numbers = read.ok ? [...read.pads.values()].map(([first]) => first) : [];
  const numbered = numbers.length === names.length;
  if (model?.type === 'd') {
    const diode = diodeSymbol(line([-7, 6], [7, 6]));
    if (!numbered) return diode;
    return { ...diode, pins: diode.pins.map((pin, index) => ({ ...pin, number: numbers[index] })) };
  }
  const pins = names.map((name, index) => ({
    name,
    number: numbered ? numbers[index] : String(index + 1),
  }));
  // Transistors, as models and as subcircuits, have their control pin second.
  const half = Math.ceil(pins.length / 2);
  const sides =
    pins.length === 3
      ? { top: [pins[0]], left: [pins[1]], bottom: [pins[2]] }
      : { left: pins.slice(0, half), right: pins.slice(half) };
  const box = chipSymbol({ ...sides, showNumbers: numbered });
  return {
    ...box,
    pins: box.pins.toSorted((a, b) => names.indexOf(a.name) - names.indexOf(b.name)),
  };
}
