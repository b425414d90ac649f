import type { Catalogue } from '../parts/catalogue';
import type { Part } from './document';

/** Remembers a result for each frozen object. One that is not frozen may yet change. */
export function cached<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined) return known;
    const result = compute(key);
    if (Object.isFrozen(key)) results.set(key, result);
    return result;
  };
}

/** Remembers a result for each frozen part, for as long as the catalogue's entry for it stays. */
export function cachedForPart<V>(
  compute: (catalogue: Catalogue, part: Part) => V,
): (catalogue: Catalogue, part: Part) => V {
  const results = new WeakMap<Part, { entry: unknown; result: V }>();
  return (catalogue, part) => {
    const entry = catalogue[part.type];
    const known = results.get(part);
    if (known && known.entry === entry) return known.result;
    const result = compute(catalogue, part);
    if (Object.isFrozen(part)) results.set(part, { entry, result });
    return result;
  };
}
