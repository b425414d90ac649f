import { capacitor } from './capacitor';
import { dcSource } from './dc-source';
import type { PartDefinition } from './definition';
import { ground, primaryGround } from './ground';
import { netLabel } from './net-label';
import { resistor } from './resistor';

export { valuesOf } from './values';

/** Every part, in the palette's order within each category. */
export const catalogue: readonly PartDefinition[] = [
  // Controllers

  // Passives
  resistor,
  capacitor,

  // Semiconductors

  // Sources and loads
  dcSource,

  // Connections
  ground,
  primaryGround,
  netLabel,
];

const byId = new Map(catalogue.map((definition) => [definition.id, definition]));

export const definitionOf = (type: string): PartDefinition | undefined => byId.get(type);
