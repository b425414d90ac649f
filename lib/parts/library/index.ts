import { bridge } from './bridge';
import { buck } from './buck';
import { capacitor } from './capacitor';
import { dcSource } from './dc-source';
import type { PartDefinition } from '../kit/definition';
import { diode } from './diode';
import { divider } from './divider';
import { flybackController } from './flyback-controller';
import { ground, primaryGround } from './ground';
import { iml204dg } from './iml204dg';
import { inductor } from './inductor';
import { innoMuxes } from './innomux';
import { innoMux2 } from './innomux2';
import { innoSwitch } from './innoswitch';
import { ledString } from './led-string';
import { load } from './load';
import { loopProbe } from './loop-probe';
import { mains } from './mains';
import { mosfet } from './mosfet';
import { mp4658 } from './mp4658';
import { netLabel } from './net-label';
import { optocoupler } from './optocoupler';
import { piecewiseSource } from './piecewise-source';
import { pwmSource } from './pwm-source';
import { resistor } from './resistor';
import { shuntReference } from './shunt-reference';
import { spiceModel } from './spice-model';
import { transformer } from './transformer';
import { zener } from './zener';

/** Every part that comes with Backlit, in the palette's order within each category. */
export const library: readonly PartDefinition[] = [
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
