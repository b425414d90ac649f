import { isObject, type Json } from '../../schematic/json';
import { readQuantity } from '../worksheet/quantity';

export const CONTROLLERS = [
  'MP4658',
  'IMX101J',
  'IMX101U',
  'IMX102U',
  'IMX111U',
  'IML204DG',
] as const;
export type Controller = (typeof CONTROLLERS)[number];

/** Values that the user has fixed, by their symbols in the worksheet. */
export type Pinned = Readonly<Record<string, number | string>>;

export type Rail = { readonly voltage: number; readonly current: number };

export type Specification = {
  readonly controller: Controller;
  /** RMS volts, and hertz. */
  readonly mains: { readonly min: number; readonly max: number; readonly frequency?: number };
  readonly leds: {
    readonly strings: number;
    readonly perString: number;
    /** Of one LED, at `current`. */
    readonly forwardVoltage: number;
    /** Of one string. */
    readonly current: number;
  };
  /** The lowest voltage first. */
  readonly rails: readonly Rail[];
  readonly pinned?: Pinned;
};

export interface Problem {
  /** Such as `leds.current` or `rails[0].voltage`; empty for the whole. */
  readonly field: string;
  readonly message: string;
}

export interface SpecificationReading {
  /** Absent if there are errors. */
  readonly specification?: Specification;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
}

/** `perString`, `PerString` and `per_string` are one name. */
export const looseName = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** Collects every problem, so that the user can mend them all at once. */
class Reader {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];

  /** An object's fields under their proper names. Undefined if it is no object. */
  fields(given: unknown, path: string, names: readonly string[]): Json | undefined {
    if (!isObject(given)) {
      const message = `expected an object with ${names.join(', ')}.`;
      return void this.errors.push({ field: path, message });
    }
    const found: Json = {};
    for (const [key, value] of Object.entries(given)) {
      const name = names.find((known) => looseName(known) === looseName(key));
      const field = path ? `${path}.${key}` : key;
      if (!name)
        this.warnings.push({ field, message: 'there is no such field, so it is ignored.' });
      else if (name in found) this.errors.push({ field, message: 'it is given twice.' });
      else found[name] = value;
    }
    return found;
  }

  /** A value above zero. With no unit, a whole number. */
  quantity(from: Json | undefined, path: string, name: string, unit: string): number {
    if (!from) return NaN;
    const refuse = (message: string): number => {
      this.errors.push({ field: `${path}.${name}`, message });
      return NaN;
    };
    if ((from[name] ?? '') === '') return refuse('it is missing.');
    const read = readQuantity(from[name], unit);
    if (!read.ok) return refuse(read.message);
    if (read.value <= 0) return refuse('it must be above 0.');
    return unit || Number.isInteger(read.value) ? read.value : refuse('it must be a whole number.');
  }

  controller(given: unknown): Controller | undefined {
    const name = typeof given === 'string' ? looseName(given) : undefined;
    const controller = CONTROLLERS.find((known) => looseName(known) === name);
    if (!controller) {
      const found = typeof given === 'string' ? `, not "${given}"` : '';
      const message = `expected one of ${CONTROLLERS.join(', ')}${found}.`;
      this.errors.push({ field: 'controller', message });
    }
    return controller;
  }

  mains(given: unknown): Specification['mains'] {
    const mains = this.fields(given, 'mains', ['min', 'max', 'frequency']);
    const [min, max] = ['min', 'max'].map((name) => this.quantity(mains, 'mains', name, 'V'));
    if (min > max) this.errors.push({ field: 'mains.min', message: 'it is above mains.max.' });
    if (mains?.frequency === undefined) return { min, max };
    return { min, max, frequency: this.quantity(mains, 'mains', 'frequency', 'Hz') };
  }

  leds(given: unknown): Specification['leds'] {
    const leds = this.fields(given, 'leds', ['strings', 'perString', 'forwardVoltage', 'current']);
    return {
      strings: this.quantity(leds, 'leds', 'strings', ''),
      perString: this.quantity(leds, 'leds', 'perString', ''),
      forwardVoltage: this.quantity(leds, 'leds', 'forwardVoltage', 'V'),
      current: this.quantity(leds, 'leds', 'current', 'A'),
    };
  }

  rails(given: unknown): Rail[] {
    if (!Array.isArray(given)) {
      const message = 'expected a list, such as [{ "voltage": 5, "current": 3 }].';
      this.errors.push({ field: 'rails', message });
      return [];
    }
    const rails = given.map((item, index) => {
      const path = `rails[${index}]`;
      const rail = this.fields(item, path, ['voltage', 'current']);
      return {
        voltage: this.quantity(rail, path, 'voltage', 'V'),
        current: this.quantity(rail, path, 'current', 'A'),
      };
    });
    return rails.sort((a, b) => a.voltage - b.voltage);
  }

  pinned(given: unknown): Pinned {
    const isPin = (value: unknown): boolean =>
      typeof value === 'number' || typeof value === 'string';
    if (!isObject(given) || !Object.values(given).every(isPin)) {
      const message = 'expected values by symbol, such as { "Np": 58, "Lm": "600 µH" }.';
      this.errors.push({ field: 'pinned', message });
      return {};
    }
    const keys = Object.keys(given).map((key) => key.toLowerCase());
    const twice = keys.find((key, index) => keys.indexOf(key) !== index);
    if (twice) this.errors.push({ field: `pinned.${twice}`, message: 'it is given twice.' });
    return given as Pinned;
  }
}

/** Reads parsed JSON. Values may be numbers or texts with units, and letter case does not matter. */
export function readSpecification(json: unknown): SpecificationReading {
  const reader = new Reader();
  const { errors, warnings } = reader;
  const whole = reader.fields(json, '', ['controller', 'mains', 'leds', 'rails', 'pinned']);
  if (!whole) return { errors, warnings };
  const controller = reader.controller(whole.controller);
  const parts = {
    mains: reader.mains(whole.mains),
    leds: reader.leds(whole.leds),
    rails: reader.rails(whole.rails),
  };
  const pinned = reader.pinned(whole.pinned ?? {});
  if (!controller || errors.length > 0) return { errors, warnings };
  const specification = { controller, ...parts, ...(Object.keys(pinned).length > 0 && { pinned }) };
  return { specification, errors, warnings };
}

/** The specification with one value pinned, or with no value, set free. */
export function withPin(
  { pinned = {}, ...rest }: Specification,
  symbol: string,
  value?: number | string,
): Specification {
  const pins = Object.entries(pinned).filter(([key]) => key.toLowerCase() !== symbol.toLowerCase());
  if (value !== undefined) pins.push([symbol, value]);
  return pins.length > 0 ? { ...rest, pinned: Object.fromEntries(pins) } : rest;
}
