import { isBreach, type Breach } from '../../parts/kit/rules';
import type { Waiver } from '../../schematic/document';
import { asBuilt } from '../core/as-built';
import { surroundingsOf } from '../core/derived';
import { about, listOf, type Diagnostic } from '../core/diagnostic';
import { definitionFor, type Netlist } from '../core/netlist';
import { diodeMistakes } from './diodes';
import { gateMistakes } from './gate-drive';
import { Paths } from './paths';
import { polarityMistakes } from './polarity';
import { shortMistakes } from './shorts';

/** Of the parts' own rules, those that say that something is the wrong way round. */
function reversalsByRules(netlist: Netlist, { parts }: Paths): Breach[] {
  const around = surroundingsOf(netlist);
  return parts
    .flatMap((part) => definitionFor(part).rules?.(around(part), part.values) ?? [])
    .filter(isBreach)
    .filter(({ rule }) => rule.startsWith('reversed-'));
}

const TOO_LARGE: Breach = {
  severity: 'note',
  rule: 'not-checked',
  parts: [],
  message: 'The drawing is too large for every part to be checked for plain mistakes.',
};

function mistakesIn(netlist: Netlist, stepped: ReadonlySet<string>): Breach[] {
  const paths = new Paths(netlist, stepped);
  const mistakes = reversalsByRules(netlist, paths);
  for (const { parts } of mistakes) paths.blamed.add(parts[0]);
  // One slip shows in several ways, so a part is blamed only by the first search that finds it.
  for (const search of [shortMistakes, gateMistakes, diodeMistakes, polarityMistakes]) {
    for (const mistake of search(paths)) {
      if (paths.blamed.has(mistake.parts[0])) continue;
      paths.blamed.add(mistake.parts[0]);
      mistakes.push(mistake);
    }
  }
  return paths.isSpent ? [...mistakes, TOO_LARGE] : mistakes;
}

/** Each costs a search of the whole drawing. */
const MOST_SUSPECTS = 3;

/** A supply with its plus on the ground is to blame, if turning it round mends all the rest. */
function reversedSupply(
  netlist: Netlist,
  stepped: ReadonlySet<string>,
  mistakes: readonly Breach[],
): Breach | undefined {
  const suspects = netlist.components.flatMap((part) => {
    const { source } = part.roles;
    const isSupply = part.fitted && source?.shape === 'dc' && source.voltage > 0;
    const isGrounded =
      isSupply && [netlist.ground, netlist.primaryGround].includes(part.nets[source.plus]);
    return isGrounded ? { part, source } : [];
  });
  const culprit = suspects.slice(0, MOST_SUSPECTS).find(({ part, source: { plus, minus } }) => {
    const nets = { [plus]: part.nets[minus], [minus]: part.nets[plus] };
    const components = netlist.components.map((each) => (each === part ? { ...part, nets } : each));
    return mistakesIn({ ...netlist, components }, stepped).length === 0;
  })?.part;
  const victims = mistakes.map(({ parts }) => parts[0]);
  return (
    culprit && {
      severity: 'error',
      rule: 'reversed-source',
      parts: [...new Set([culprit.ref, ...victims])],
      message: `${culprit.ref} is reversed: its + pin is on the ground, so it drives ${listOf(victims)} the wrong way.`,
      remedy: `Turn it round. For a negative supply, turn ${listOf(victims)} round instead.`,
      turnRound: culprit.ref,
    }
  );
}

/**
 * What is plainly wrong with a drawing that can still be solved. The first part of each is the one
 * to mend. `stepped` holds the references of the parts whose values change during the run.
 */
export function findMistakes(drawn: Netlist, stepped: ReadonlySet<string>): Breach[] {
  const netlist = asBuilt(drawn);
  const mistakes = mistakesIn(netlist, stepped);
  const isJudged = mistakes.length > 0 && !mistakes.includes(TOO_LARGE);
  const supply = isJudged ? reversedSupply(netlist, stepped, mistakes) : undefined;
  return supply ? [supply] : mistakes;
}

const isWaived = ({ rule, parts, subject }: Breach, waivers: readonly Waiver[]): boolean =>
  waivers.some(
    (waiver) =>
      waiver.rule === rule &&
      waiver.subject === subject &&
      waiver.parts.length === parts.length &&
      parts.every((ref) => waiver.parts.includes(ref)),
  );

/** A warning, since the circuit runs and fails as it would on a bench. A waiver makes it a note. */
export function mistakeDiagnostic(
  mistake: Breach,
  { components }: Netlist,
  waivers: readonly Waiver[] = [],
): Diagnostic {
  const { rule, parts, message, remedy, turnRound } = mistake;
  return {
    code: rule,
    severity: mistake === TOO_LARGE || isWaived(mistake, waivers) ? 'note' : 'warning',
    message,
    hint: remedy,
    ...(turnRound && { turnRound }),
    at: about(components.filter(({ ref }) => ref === parts[0])).at,
    refs: parts,
  };
}
