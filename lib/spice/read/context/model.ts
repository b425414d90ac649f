import { quoted, Refusal } from '../../common/refusal';
import type { Card } from '../statements/cards';
import { fieldsOf, unbracketed, wordsOf } from '../statements/fields';
import { Parameters } from './parameters';
import type { Scope } from './scope';

export interface Model {
  readonly name: string;
  readonly type: string;
  readonly card: Card;
  readonly parameters: Parameters;
}

/** Noise, ratings and catalogue data: none of them changes a transient. */
const HARMLESS = new Set(
  `kf af nlev gdsnoi mfg type iave vpk ipk irms diss pd vceo icrating vds qg bv_max fv_max id_max
   pd_max te_max vbe_max vbc_max vce_max ic_max ib_max version`.split(/\s+/),
);

const HEAD = /^[^ (]+ +(?:ako: *([^ (]+) *)?([a-z_]\w*(?!\w| *=))?(.*)$/i;

function textsOf(card: Card, scope: Scope, depth = 0): [string, Map<string, string>] {
  const [, base, type = '', body = ''] = HEAD.exec(card.rest) ?? [];
  const plain = unbracketed(body)
    .replace(/ (dev|lot)(\/\w+)*[ =]+[\d.]+%?/gi, ' ')
    .replace(/\bnoiseless\b/gi, ' ');
  const { head, named } = fieldsOf(plain);
  const words = wordsOf(head);
  // Old decks leave out the "=".
  for (let at = 0; at < words.length; at += 2)
    named.set(words[at].toLowerCase(), words[at + 1] ?? '1');
  if (!base) return [type.toLowerCase(), named];
  const parent = scope.model(base.toLowerCase());
  if (!parent) throw new Refusal(`There is no model ${quoted(base)}.`);
  if (depth > 8) throw new Refusal(`Model ${base} is recursive.`);
  const [parentType, inherited] = textsOf(parent.card, parent.scope, depth + 1);
  return [parentType, new Map([...inherited, ...named])];
}

export function missingDefinition(kind: string, name: string, scope: Scope): Refusal {
  const files = scope.assembly.missingFiles.slice(0, 5).map(quoted).join(' or ');
  const hint = files && ` It may be in ${files}: put that file beside the deck.`;
  return new Refusal(`There is no ${kind} ${quoted(name)}.${hint}`);
}

export function findModel(written: string, from: Scope): Model {
  const name = written.toLowerCase();
  const found = from.model(name);
  if (!found) throw missingDefinition('model', written, from);
  const { card, scope } = found;
  const [type, texts] = textsOf(card, scope);
  return { name, type, card, parameters: new Parameters(texts, scope, scope.prefix + name) };
}

export function warnOfUnread({ name, card, parameters }: Model, { assembly }: Scope): void {
  const unknown = parameters.left().filter((key) => !HARMLESS.has(key));
  if (unknown.length === 0) return;
  const keys = unknown.slice(0, 20).join(', ').toUpperCase();
  assembly.report.at(card, name, () => assembly.report.warn(`Unknown and passed over: ${keys}.`));
}
