import { branchesFrom } from '../../kit/derived';
import type { Wiring } from '../../kit/definition';
import {
  blocks,
  feedOf,
  primaryOf,
  unchecked,
  type Breach,
  type Feed,
  type Outcome,
  type Passage,
  type Surroundings,
} from '../../kit/rules';

/** True for a pin that only a positive rail is wired to. */
const wantsPositive = ({ part: { roles }, pin }: Passage): boolean =>
  [roles.string?.anode, roles.load?.plus, roles.regulator?.input].includes(pin) ||
  (roles.capacitor?.polarised === true && pin === roles.capacitor.ends[0]);

const isPositive = (wiring: Wiring, net: string): boolean => wiring.on(net).some(wantsPositive);

interface Rail {
  readonly net: string;
  readonly feed: Feed;
}

/** The positive rails that this transformer charges: nets with a capacitor to a ground. */
function railsOf(around: Surroundings): Rail[] {
  return around.grounds.flatMap((ground) => {
    const nets = new Set(branchesFrom(around, ground, 'capacitor').map(({ farNet }) => farNet));
    return [...nets].flatMap((net) => {
      const feed = feedOf(around, net, ground);
      if (feed?.transformer !== around.self) return [];
      // With only a resistor on it, a rail's sign is that which its rectifier gives it.
      const isRectified =
        feed.steps.some(({ part }) => part.roles.rectifier) && !feed.steps.some(blocks);
      return isRectified || isPositive(around, net) ? [{ net, feed }] : [];
    });
  });
}

const reversedDiode = (ref: string, transformer: string, why: string): Breach => ({
  severity: 'error',
  rule: 'reversed-diode',
  parts: [ref, transformer],
  message: `${ref} is reversed: ${why}.`,
  remedy: 'Turn it round.',
  turnRound: ref,
});

/** In a flyback, the end of a winding that feeds its rail rises with the drain. */
function windingRules(
  around: Surroundings,
  rails: readonly Rail[],
  dotAtDrain: boolean,
): Outcome[] {
  const { ref, values } = around.self;
  // A choke straight after the rectifier makes a forward converter, whose dots go the other way.
  const windings = rails
    .filter(({ feed }) => !feed.steps.some(({ part }) => part.roles.inductor))
    .flatMap(({ net, feed }) => feed.windings.map((winding) => ({ ...winding, net })));
  const numbersOf = (list: typeof windings): number[] => [...new Set(list.map((w) => w.number))];
  const secondaries = (around.self.roles.windings ?? []).slice(1);
  const isWrong = ({ dotFirst }: (typeof windings)[number]): boolean => dotFirst !== dotAtDrain;
  // Beside other windings, one with only a resistor on its rail may be meant for a bias.
  const areAllWrong = numbersOf(windings.filter(isWrong)).length === secondaries.length;
  const judged = windings.filter(
    (winding) => areAllWrong || !isWrong(winding) || isPositive(around, winding.net),
  );
  const wrong = numbersOf(judged.filter(isWrong));
  const isPrimary = wrong.length > 1 && wrong.length === numbersOf(judged).length;
  const unseen = secondaries.filter(({ number }) => !numbersOf(judged).includes(number));
  const reversed = (isPrimary ? [1] : wrong).map((number): Breach => ({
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
  return [
    ...reversed,
    ...unseen.flatMap(({ number }) =>
      unchecked(
        'reversed-winding',
        `The dot of winding ${number} of ${ref}`,
        'it feeds no positive rail as a flyback winding does',
      ),
    ),
  ];
}

export function transformerRules(around: Surroundings): Outcome[] {
  const { ref } = around.self;
  const rails = railsOf(around);
  const rectifiers = rails.flatMap(({ net, feed }) =>
    feed.steps
      .filter(blocks)
      .map(({ part }) => reversedDiode(part.ref, ref, `it blocks the current into ${net}`)),
  );
  const primary = primaryOf(around, around.self);
  if (!primary)
    return [
      ...rectifiers,
      ...unchecked(
        'reversed-winding, reversed-diode',
        `The dots and the clamp of ${ref}`,
        'no switch was found on its primary',
      ),
    ];
  const reachesBulk = (net: string): boolean =>
    !around.grounds.includes(net) &&
    around.on(net).some(({ part }) => Object.values(part.nets).includes(primary.bulk));
  const clamps = branchesFrom(around, primary.drain, 'rectifier')
    .filter(({ pin, role, farNet }) => pin === role.cathode && reachesBulk(farNet))
    .map(({ part }) => reversedDiode(part.ref, ref, "a clamp's anode belongs on the drain"));
  return [...rectifiers, ...clamps, ...windingRules(around, rails, primary.dotAtDrain)];
}
