import {
  asBuilt,
  definitionFor,
  wiringOf,
  type Compiled,
  type Component,
  type Netlist,
} from '../../netlist';
import type { Surroundings } from '../../parts/rules';
import { distinct, fromDiagnostic, locate, type Finding } from './finding';
import { isolationRule } from './isolation';

function surroundingsOf(netlist: Netlist): (self: Component) => Surroundings {
  const wiringFor = wiringOf(netlist);
  const parts = netlist.components.filter(({ fitted }) => fitted);
  const grounds = [...new Set([netlist.ground, netlist.primaryGround])].flatMap((net) => net ?? []);
  return (self) => ({ ...wiringFor(self), parts, grounds });
}

/** The wiring and the datasheets' rules: all that needs no run. Waivers are not applied. */
export function drawingFindings({ netlist, diagnostics, probesOf }: Compiled): Finding[] {
  const built = asBuilt(netlist);
  const around = surroundingsOf(built);
  // Parts have probes only if every value is sound, and a rule cannot reckon with one that is not.
  const sound = built.components.filter(({ ref }) => probesOf(ref));
  const breaches = [
    ...(sound.length > 0 ? isolationRule(built) : []),
    ...sound.flatMap((part) => definitionFor(part).rules?.(around(part), part.values) ?? []),
  ];
  return distinct([
    ...diagnostics.map(fromDiagnostic),
    ...breaches.map((breach) => locate(netlist, breach)),
  ]);
}
