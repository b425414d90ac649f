import type { Circuit, Element, NodeName } from '../../solver/language';
import { failure, success, type Result } from '../../units/result';
import { quoted, Refusal } from '../common/refusal';
import { firstWord } from './statements/blocks';
import { cardsOf, type Card } from './statements/cards';
import { build, gather, openScope, reading, type Source } from './deck';
import { Device } from './devices/device';
import { describeDiagnostic, type DeckDiagnostic, type Report } from './statements/diagnostics';
import { headerOf } from './expand';
import { findModel } from './context/model';
import type { LibraryChip } from './context/options';
import { linesOf } from './statements/text';
import { devicesAmong, type VendorDevices } from './vendor-devices';

/** A vendor's `.model` or `.subckt` as a part with pins. */
export interface VendorModel extends LibraryChip {
  readonly name: string;
  /** `subckt`, or the model's type in lower case: `d`, `npn`, `nmos`… */
  readonly type: string;
  /** For display: the circuits that it builds have `smoothParts`, and so run on Newton's engine. */
  readonly needsNewton: boolean;
  /** What it is made of, at 27 °C. `pins` has the node of each pin. */
  readonly inside: VendorDevices & {
    readonly pins: readonly NodeName[];
    readonly elements: readonly Element[];
  };
}

interface Choice {
  readonly name: string;
  readonly type: string;
  readonly letter: string;
  readonly pins: readonly string[];
}

const ELEMENTS = [
  { types: ['d'], letter: 'd', pins: ['A', 'K'] },
  { types: ['npn', 'pnp'], letter: 'q', pins: ['C', 'B', 'E'] },
  { types: ['nmos', 'pmos'], letter: 'm', pins: ['D', 'G', 'S'] },
  { types: ['sw', 'vswitch'], letter: 's', pins: ['1', '2', '+', '-'] },
];

/** The wanted definition; else the first subcircuit that no other uses; else the first model. */
function choose(source: Source, report: Report, wanted?: string): Choice {
  const isWanted = (card: Card): boolean => !wanted || firstWord(card) === wanted.toLowerCase();
  const nameOf = (card: Card): string => card.rest.slice(0, firstWord(card).length);
  const calls = source.cards.filter(({ keyword }) => keyword.startsWith('x'));
  const used = new Set(calls.flatMap(({ rest }) => rest.toLowerCase().split(' ')));
  const openings = [...source.top.subcircuits.values()].flatMap(({ opening }) => opening ?? []);
  const fitting = openings.filter(isWanted);
  const opening = fitting.find((card) => !used.has(firstWord(card))) ?? fitting.at(0);
  if (opening) {
    return { name: nameOf(opening), type: 'subckt', letter: 'x', pins: headerOf(opening).pins };
  }
  const card = source.top.cards.find((each) => each.keyword === '.model' && isWanted(each));
  if (!card)
    throw new Refusal(`There is no .model or .subckt${wanted ? ` ${quoted(wanted)}` : ''}.`);
  const { type } = findModel(nameOf(card), openScope(source, {}, report));
  const element = ELEMENTS.find(({ types }) => types.includes(type));
  if (!element) throw new Refusal(`A model of type ${quoted(type.toUpperCase())} is not modelled.`);
  return { name: nameOf(card), type, letter: element.letter, pins: element.pins };
}

type Instance = Parameters<LibraryChip['build']>[0];

function place(source: Source, choice: Choice, instance: Instance, report: Report) {
  const { ref, nodes, params, ambient } = instance;
  const definitions = source.top.cards.filter(({ keyword }) =>
    /^\.(param|func|model)/.test(keyword),
  );
  const scope = openScope({ ...source, top: { ...source.top, cards: definitions } }, {}, report);
  scope.assembly.settings.set('temp', ambient);
  scope.assembly.transient = {
    step: 0,
    stop: 1,
    start: 0,
    longestStep: 0,
    uic: true,
    startup: false,
  };
  const pins = new Map<string, NodeName>(nodes.map((node, index) => [`pin${index}`, node]));
  for (const [pin, node] of pins) scope.aliases.set(pin, node);
  const values = [...params].map(([key, value]) => `${key}=${value}`);
  const rest = [...pins.keys(), choice.name, ...values].join(' ');
  // Names inside are lower case, and have to stay apart for references that differ only in case.
  const name = `${choice.letter};${encodeURIComponent(ref).replace(/[A-Z.]/g, (c) => `%${c.charCodeAt(0)}`)}`;
  scope.cards.push({ line: 1, name, keyword: name, rest });
  const { circuit, smoothParts } = build(scope);
  const own = <T>(items: readonly T[] = []): T[] => items.map((item) => ({ ...item, part: ref }));
  const built: Circuit = {
    elements: own(circuit.elements),
    couplings: own(circuit.couplings),
    smoothParts: smoothParts.size > 0 ? [ref] : [],
  };
  return {
    built,
    placed: [...scope.assembly.placed.values()].filter((each) => each instanceof Device),
  };
}

/** Reads pasted text, which has no title line. `name` picks one of several definitions. */
export function readVendorModel(
  text: string,
  name?: string,
): { model?: VendorModel; diagnostics: readonly DeckDiagnostic[] } {
  const [model, diagnostics] = reading((report): VendorModel => {
    const source = gather([...cardsOf(linesOf(text), 0, undefined, report)], {}, report);
    const choice = choose(source, report, name);
    const trial = {
      ref: '',
      nodes: choice.pins.map((_, index) => `${index + 1}`),
      params: new Map(),
      ambient: 27,
    };
    const { built, placed } = place(source, choice, trial, report);
    const inside = { ...devicesAmong(placed), pins: trial.nodes, elements: built.elements };
    const buildAt = (instance: Instance): Result<Circuit> => {
      const [instanced, problems] = reading((again) => place(source, choice, instance, again));
      const errors = problems.filter(({ severity }) => severity === 'error');
      return instanced
        ? success(instanced.built)
        : failure(errors.map(describeDiagnostic).join(' '));
    };
    return {
      name: choice.name,
      type: choice.type,
      pins: choice.pins,
      needsNewton: Boolean(built.smoothParts?.length),
      inside,
      build: buildAt,
    };
  });
  const readable = diagnostics.map((each) => ({
    ...each,
    message: each.message.replace(/^\w;(\.|: )/, ''),
  }));
  return { model, diagnostics: readable };
}
