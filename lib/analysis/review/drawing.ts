import { asBuilt, definitionFor, surroundingsOf, type Compiled } from '../../netlist';
import { distinct, fromDiagnostic, locate, type Finding } from './finding';
import { isolationRule } from './isolation';

/** The wiring and the datasheets' rules: all that needs no run. Waivers are not applied. */
export function drawingFindings({ netlist, diagnostics, mistakes, probesOf }: Compiled): Finding[] {
  const built = asBuilt(netlist);
  const around = surroundingsOf(built);
  // Parts have probes only if every value is sound, and a rule cannot reckon with one that is not.
  const sound = built.components.filter(({ ref }) => probesOf(ref));
  const breaches = [
    ...mistakes,
    ...(sound.length > 0 ? isolationRule(built) : []),
    ...sound.flatMap((part) => definitionFor(part).rules?.(around(part), part.values) ?? []),
  ];
  return distinct([
    // A mistake is a warning in a run, and an error here.
    ...diagnostics
      .filter(({ code }) => !mistakes.some(({ rule }) => rule === code))
      .map(fromDiagnostic),
    ...breaches.map((breach) => locate(netlist, breach)),
  ]);
}
