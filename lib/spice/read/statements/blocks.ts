import { LIMITS } from '../../common/limits';
import { Refusal } from '../../common/refusal';
import type { Card } from './cards';
import { Fatal, type Report } from './diagnostics';

/** The deck's top level or a `.subckt`. A line is not parsed until it is used. */
export interface Block {
  readonly opening?: Card;
  readonly cards: Card[];
  readonly subcircuits: Map<string, Block>;
}

export const firstWord = (card: Card): string => /^[^ (]*/.exec(card.rest)?.[0].toLowerCase() ?? '';

export function blocksOf(cards: readonly Card[], report: Report): Block {
  const open: Block[] = [{ cards: [], subcircuits: new Map() }];
  const enter = (opening: Card): void => {
    if (open.length > LIMITS.depth) {
      throw new Fatal(`Subcircuits are nested more than ${LIMITS.depth} levels deep.`);
    }
    const block: Block = { opening, cards: [], subcircuits: new Map() };
    const { subcircuits } = open[open.length - 1];
    const name = firstWord(opening);
    if (subcircuits.has(name)) report.warn(`${name} is defined twice; the first one holds.`);
    else subcircuits.set(name, block);
    open.push(block);
  };
  const leave = (): void => {
    if (open.length === 1) throw new Refusal('There is no .subckt to end.');
    open.pop();
  };
  for (const card of cards) {
    if (card.keyword === '.subckt') report.at(card, card.name, () => enter(card));
    else if (card.keyword === '.ends') report.at(card, card.name, leave);
    else open[open.length - 1].cards.push(card);
  }
  const unclosed = open[open.length - 1].opening;
  if (unclosed) {
    report.at(unclosed, firstWord(unclosed), () => {
      throw new Fatal('This .subckt has no .ends.');
    });
  }
  return open[0];
}

/** The cards that `.if`, `.elseif` and `.else` leave in. */
export function chosenCards(
  cards: readonly Card[],
  holds: (card: Card) => boolean,
  keep: (card: Card) => void,
  report: Report,
): void {
  const open: { opening: Card; state: 'taking' | 'waiting' | 'done' }[] = [];
  for (const card of cards) {
    const inner = open.at(-1);
    const isLive = !inner || inner.state === 'taking';
    if (card.keyword === '.if') {
      open.push({ opening: card, state: !isLive ? 'done' : holds(card) ? 'taking' : 'waiting' });
    } else if (!['.elseif', '.else', '.endif'].includes(card.keyword)) {
      if (isLive) keep(card);
    } else if (!inner) report.at(card, card.name, () => report.error('There is no .if before it.'));
    else if (card.keyword === '.endif') open.pop();
    else if (inner.state !== 'waiting') inner.state = 'done';
    else if (card.keyword === '.else' || holds(card)) inner.state = 'taking';
  }
  for (const { opening } of open) {
    report.at(opening, opening.name, () => report.error('There is no .endif after it.'));
  }
}
