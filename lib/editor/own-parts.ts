import { definitionOf, type Catalogue } from '../parts/catalogue';
import type { Part } from '../schematic/document';
import { oneLine } from '../schematic/json';
import type { Sheet } from './redraw';

/** As much of a catalogue as these parts need, to go with a copy of them. */
export const entriesFor = (catalogue: Catalogue, parts: readonly Part[]): Catalogue =>
  Object.fromEntries(
    Object.entries(catalogue).filter(([id]) => parts.some(({ type }) => type === id)),
  );

/**
 * Brings a pasted part's entry into the sheet's catalogue, and gives the type that it has there. If the
 * id already means another part, the entry gets a new id, so that neither part changes its figures.
 */
export function adopt(sheet: Sheet, from: Catalogue, type: string): string {
  if (!Object.hasOwn(from, type)) return type;
  const entry = oneLine(from[type], []);
  for (let count = 1; ; count++) {
    const id = count === 1 ? type : `${type}-${count}`;
    if (oneLine(sheet.catalogue[id], []) === entry) return id;
    if (definitionOf(sheet.catalogue, id) || Object.hasOwn(sheet.catalogue, id)) continue;
    sheet.catalogue = { ...sheet.catalogue, [id]: from[type] };
    return id;
  }
}
