import { bridge } from './bridge';
import { capacitor } from './capacitor';
import { dcSource } from './dc-source';
import type { PartDefinition } from './definition';
import { diode } from './diode';
import { divider } from './divider';
import { ground, primaryGround } from './ground';
import { inductor } from './inductor';
import { ledString } from './led-string';
import { load } from './load';
import { mains } from './mains';
import { mosfet } from './mosfet';
import { netLabel } from './net-label';
import { piecewiseSource } from './piecewise-source';
import { pwmSource } from './pwm-source';
import { resistor } from './resistor';
import { transformer } from './transformer';
import { zener } from './zener';

export { valuesOf } from './values';

/** Every part, in the palette's order within each category. */
export const catalogue: readonly PartDefinition[] = [
  // Controllers

  // Passives
  resistor,
  capacitor,
  inductor,
  transformer,
  divider,

  // Semiconductors
  ledString,
  diode,
  zener,
  bridge,
  mosfet,

  // Sources and loads
  mains,
  dcSource,
  pwmSource,
  piecewiseSource,
  load,

  // Connections
  ground,
  primaryGround,
  netLabel,
];

const byId = new Map(catalogue.map((definition) => [definition.id, definition]));

export const definitionOf = (type: string): PartDefinition | undefined => byId.get(type);
