export interface Searchable {
  readonly name: string;
  readonly keywords?: readonly string[];
}

/** How well an item matches: 0 is best, and -1 is no match. */
function rank({ name, keywords = [] }: Searchable, query: string): number {
  const own = name.toLowerCase();
  const others = keywords.map((keyword) => keyword.toLowerCase());
  const words = query.split(/\s+/);
  const tests = [
    own === query,
    others.includes(query) && own.startsWith(query),
    others.includes(query),
    own.startsWith(query),
    words.every((word) => own.includes(word)),
    words.every((word) => [own, ...others].some((text) => text.includes(word))),
  ];
  return tests.indexOf(true);
}

/** The items that hold every word of the query, best first. */
export function search<T extends Searchable>(items: readonly T[], query: string): readonly T[] {
  const wanted = query.trim().toLowerCase();
  if (wanted === '') return items;
  return items
    .map((item) => ({ item, rank: rank(item, wanted) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
