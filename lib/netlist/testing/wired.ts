import { definitionOf } from '../../parts/catalogue';
import { readParam, valuesOf } from '../../parts/kit/values';
import { blankSchematic, type Part, type Schematic } from '../../schematic/document';

const isNamedValue = (word: string) => /^\w+=/.test(word);

/**
 * A project from lines such as `R1 resistor in out 4k7 tolerance=5`: references, type, a net for
 * each pin in the symbol's order ("_" leaves it open), the main value, then named values. Each net
 * is a label on every one of its pins, and a part's id is its first reference.
 */
export function wired(lines: string, rest: Partial<Schematic> = {}): Schematic {
  const schematic = { ...blankSchematic(), ...rest };
  const put = (id: string, type: string, refs: string[], values: Part['values']) => {
    schematic.parts[id] = { type, refs, values, x: 0, y: 0, turns: 0, mirrored: false };
    return id;
  };
  for (const line of lines.split('\n').filter((text) => text.trim())) {
    const [refs, type, ...words] = line.trim().split(/\s+/);
    const definition = definitionOf(schematic.catalogue, type)!;
    const values: Part['values'] = {};
    const store = (name: string, text: string) => {
      const read = readParam(definition.params[name], text);
      if (!read.ok) throw new Error(read.message);
      values[name] = read.value;
    };
    for (const [name, text] of words.filter(isNamedValue).map((word) => word.split('=')))
      store(name, text);
    const plain = words.filter((word) => !isNamedValue(word));
    const { pins } = definition.symbol(valuesOf(definition, values));
    if (plain.length > pins.length) store(definition.main!, plain.slice(pins.length).join(' '));
    const id = put(refs.split('/')[0], type, refs.split('/'), values);
    pins.forEach(({ name }, index) => {
      if (plain[index] === '_') return;
      const label = put(`label${id}.${name}`, 'net-label', [], { name: plain[index] });
      schematic.wires[label] = {
        from: { part: id, pin: name },
        to: { part: label, pin: '1' },
        corners: [],
      };
    });
  }
  return schematic;
}
