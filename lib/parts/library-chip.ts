import type { LibraryChip } from '../spice';
import { failure, success, type Result } from '../units/result';
import { buildModel, readoutOutputs } from './kit/build';
import { library } from './library';
import type { ParamValue, PartDefinition } from './kit/definition';
import { valueProblem, valuesOf } from './kit/values';

/** By pin number. A number that the symbol skips still takes a node, and a tab comes last. */
function pinsInOrder(definition: PartDefinition): string[] {
  const { pins } = definition.symbol(valuesOf(definition));
  const numbered = new Map(pins.map(({ number, name }) => [Number(number), name]));
  const count = Math.max(...[...numbered.keys()].filter(Number.isInteger), 0);
  return [
    ...Array.from({ length: count }, (_, index) => numbered.get(index + 1) ?? `NC_${index + 1}`),
    ...pins.filter(({ number }) => !Number.isInteger(Number(number))).map(({ name }) => name),
  ];
}

function storedValues(
  definition: PartDefinition,
  params: ReadonlyMap<string, number>,
): Result<Record<string, ParamValue>> {
  const stored: Record<string, ParamValue> = {};
  for (const [key, value] of params) {
    const name = Object.keys(definition.params).find((each) => each.toLowerCase() === key);
    if (name === undefined) return failure(`${definition.name} has no parameter "${key}".`);
    const problem = valueProblem(definition.params[name], value);
    if (problem) return failure(problem);
    stored[name] = value;
  }
  return success(stored);
}

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** A chip of the catalogue as a deck's `X` element takes it. */
export function libraryChip(name: string): LibraryChip | undefined {
  const definition = library.find(
    (each) => plain(each.id) === plain(name) && each.roles?.(valuesOf(each)).chip,
  );
  if (!definition) return undefined;
  const names = pinsInOrder(definition);
  return {
    pins: names,
    build({ ref, nodes, params, ambient }) {
      const stored = storedValues(definition, params);
      if (!stored.ok) return stored;
      const values = valuesOf(definition, stored.value);
      const problem = definition.check?.(values);
      if (problem) return failure(problem);
      const pins = Object.fromEntries(names.map((pin, index) => [pin, nodes[index]]));
      const { readouts, ...circuit } = buildModel(definition, { ref, values, pins, ambient });
      const { junctionTemperature, dieTemperature } = readouts;
      return success({
        ...circuit,
        outputs: readoutOutputs(ref, readouts),
        temperatures: { tj: junctionTemperature, tdie: dieTemperature },
      });
    },
  };
}
