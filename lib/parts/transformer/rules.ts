import { branchesFrom, type Wiring } from '../derived';
import {
  blocks,
  feedOf,
  primaryOf,
  type Breach,
  type Feed,
  type Step,
  type Surroundings,
} from '../rules';

/** True for a pin that only a positive rail is wired to. */
const wantsPositive = ({ part: { roles }, pin }: Step): boolean =>
  [roles.string?.anode, roles.load?.plus, roles.regulator?.input].includes(pin) ||
  (roles.capacitor?.polarised === true && pin === roles.capacitor.ends[0]);

const isPositive = (wiring: Wiring, net: string): boolean => wiring.on(net).some(wantsPositive);

/** The positive rails that this transformer charges: nets with a capacitor to a ground. */
function railsOf(around: Surroundings): { net: string; feed: Feed }[] {
  return around.grounds.flatMap((ground) => {
    const nets = new Set(branchesFrom(around, ground, 'capacitor').map(({ farNet }) => farNet));
    return [...nets].flatMap((net) => {
      const feed = isPositive(around, net) ? feedOf(around, net, ground) : undefined;
      return feed?.transformer === around.self ? [{ net, feed }] : [];
    });
  });
}

const reversedDiode = (ref: string, transformer: string, why: string): Breach => ({
  severity: 'error',
  rule: 'reversed-diode',
  parts: [ref, transformer],
  message: `${ref} is reversed: ${why}.`,
  remedy: 'Turn it round.',
});

/** In a flyback, the end of a winding that feeds its rail rises with the drain. */
function windingRules(around: Surroundings, feeds: readonly Feed[], dotAtDrain: boolean): Breach[] {
  const { ref, values } = around.self;
  // A choke straight after the rectifier makes a forward converter, whose dots go the other way.
  const windings = feeds
    .filter(({ steps }) => !steps.some(({ part }) => part.roles.inductor))
    .flatMap((feed) => feed.windings);
  const numbersOf = (list: typeof windings): number[] => [...new Set(list.map((w) => w.number))];
  const wrong = numbersOf(windings.filter(({ dotFirst }) => dotFirst !== dotAtDrain));
  const isPrimary = wrong.length > 1 && wrong.length === numbersOf(windings).length;
  return (isPrimary ? [1] : wrong).map((number) => ({
    severity: 'error',
    rule: 'reversed-winding',
    parts: [ref],
    subject: `winding ${number}`,
    message: `Winding ${number} of ${ref} is reversed: a rail would be fed while the switch is on.`,
    remedy: 'Move its dot, or exchange its ends.',
    change: {
      ref,
      param: `dot${number}`,
      value: values[`dot${number}`] === 'top' ? 'bottom' : 'top',
    },
  }));
}

export function transformerRules(around: Surroundings): Breach[] {
  const { ref } = around.self;
  const rails = railsOf(around);
  const rectifiers = rails.flatMap(({ net, feed }) =>
    feed.steps
      .filter(blocks)
      .map(({ part }) => reversedDiode(part.ref, ref, `it blocks the current into ${net}`)),
  );
  const primary = primaryOf(around, around.self);
  if (!primary) return rectifiers;
  const reachesBulk = (net: string): boolean =>
    !around.grounds.includes(net) &&
    around.on(net).some(({ part }) => Object.values(part.nets).includes(primary.bulk));
  const clamps = branchesFrom(around, primary.drain, 'rectifier')
    .filter(({ pin, role, farNet }) => pin === role.cathode && reachesBulk(farNet))
    .map(({ part }) => reversedDiode(part.ref, ref, "a clamp's anode belongs on the drain"));
  const feeds = rails.map(({ feed }) => feed);
  return [...rectifiers, ...clamps, ...windingRules(around, feeds, primary.dotAtDrain)];
}
