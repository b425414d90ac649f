import type { TimedValue } from '../parts/kit/build';
import type { NumberParam, Param, ParamValue } from '../parts/kit/definition';
import { readParam, valueProblem } from '../parts/kit/values';
import { failure, success, type Result } from '../units/result';
import type { Unwired } from './components';
import { listOf } from './core/diagnostic';
import { byRef, findName, nameKey, splitMember } from './core/names';
import { definitionFor } from './core/netlist';
import type { Setting } from './texts';

export const AMBIENT: NumberParam = {
  label: 'Ambient temperature',
  unit: '°C',
  default: 25,
  atLeast: -273.15,
};

function read(param: Param, value: ParamValue): Result<ParamValue> {
  if (typeof value === 'string') return readParam(param, value);
  const problem = valueProblem(param, value);
  return problem ? failure(problem) : success(value);
}

/** Applies settings to components' values, and gathers those that happen at a time. */
export class Settings {
  /** By reference, then by parameter. */
  readonly steps = new Map<string, Record<string, TimedValue[]>>();
  private readonly components: Map<string, Unwired>;

  constructor(
    components: readonly Unwired[],
    public ambient: number,
  ) {
    this.components = byRef(components);
  }

  /** Gives the reason if it cannot be applied. */
  apply({ target, value, at }: Setting): string | undefined {
    if (nameKey(target) === 'ambient') {
      if (at !== undefined) return 'The ambient cannot change during a run.';
      const ambient = read(AMBIENT, value);
      if (!ambient.ok) return ambient.message;
      this.ambient = Number(ambient.value);
      return undefined;
    }
    const found = this.find(target);
    if (!found.ok) return found.message;
    const [component, name] = found.value;
    const param = definitionFor(component).params[name];
    const given = read(param, value);
    if (!given.ok) return given.message;
    if (at === undefined) {
      component.values[name] = given.value;
      // A setting pins the figure, as a corner or a run of a tolerance analysis does.
      delete component.ranges[name];
      return undefined;
    }
    if (param.type === 'text' || !param.steppable) {
      return `${component.ref}.${name} cannot change during a run; only the levels of sources and loads can.`;
    }
    const steps = this.steps.get(component.ref) ?? {};
    steps[name] = [...(steps[name] ?? []), { time: at, value: Number(given.value) }];
    this.steps.set(component.ref, steps);
    return undefined;
  }

  private find(target: string): Result<[Unwired, string]> {
    const whole = this.components.get(nameKey(target));
    const [component, typed] = whole
      ? [whole, definitionFor(whole).main]
      : (splitMember(this.components, target) ?? []);
    if (!component) return failure(`There is no part "${target.replace(/\.[^.]*$/, '')}".`);
    const definition = definitionFor(component);
    const names = Object.keys(definition.params).filter(
      (name) => definition.applies?.(name, component.values) ?? true,
    );
    const name = findName(names, typed ?? '');
    if (name) return success([component, name]);
    const lacks = typed === undefined ? 'main value' : `parameter "${typed}"`;
    return failure(`${component.ref} has no ${lacks}. Its parameters are ${listOf(names, 60)}.`);
  }
}
