import { bridge } from './library/bridge';
import { buck } from './library/buck';
import { capacitor } from './library/capacitor';
import { dcSource } from './library/dc-source';
import type { PartDefinition } from './kit/definition';
import { diode } from './library/diode';
import { divider } from './library/divider';
import { flybackController } from './library/flyback-controller';
import { ground, primaryGround } from './library/ground';
import { iml204dg } from './library/iml204dg';
import { inductor } from './library/inductor';
import { innoMuxes } from './library/innomux';
import { innoMux2 } from './library/innomux2';
import { innoSwitch } from './library/innoswitch';
import { ledString } from './library/led-string';
import { load } from './library/load';
import { loopProbe } from './library/loop-probe';
import { mains } from './library/mains';
import { mosfet } from './library/mosfet';
import { mp4658 } from './library/mp4658';
import { netLabel } from './library/net-label';
import { optocoupler } from './library/optocoupler';
import { piecewiseSource } from './library/piecewise-source';
import { pwmSource } from './library/pwm-source';
import { resistor } from './library/resistor';
import { shuntReference } from './library/shunt-reference';
import { spiceModel } from './library/spice-model';
import { transformer } from './library/transformer';
import { zener } from './library/zener';

export { valuesOf } from './kit/values';

/** Every part, in the palette's order within each category. */
export const catalogue: readonly PartDefinition[] = [
  // Controllers
  mp4658,
  ...innoMuxes,
  iml204dg,
  innoSwitch,
  innoMux2,
  flybackController,
  buck,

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
  optocoupler,
  shuntReference,
  spiceModel,

  // Sources and loads
  mains,
  dcSource,
  pwmSource,
  piecewiseSource,
  load,
  loopProbe,

  // Connections
  ground,
  primaryGround,
  netLabel,
];

const byId = new Map(catalogue.map((definition) => [definition.id, definition]));

export const definitionOf = (type: string): PartDefinition | undefined => byId.get(type);
