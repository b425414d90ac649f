import {
  BIPOLAR_PINOUTS,
  DIODE_PINOUTS,
  MOSFET_PINOUTS,
  OPTOCOUPLER_PINOUTS,
  SHUNT_REFERENCE_PINOUTS,
  type Packaging,
  type Pinout,
} from '../packages';

const ANODE = /^(A|AN|ANODE)$/;
const CATHODE = /^(K|C|CATH|CATHODE)$/;
const COLLECTOR = /^(C|COLLECTOR)$/;
const EMITTER = /^(E|EMITTER)$/;

/** Each kind of part, with the names that vendors give to each pin of its pinouts. */
const KINDS: readonly (readonly [readonly Pinout[], Readonly<Record<string, RegExp>>])[] = [
  [DIODE_PINOUTS, { A: ANODE, K: CATHODE }],
  [MOSFET_PINOUTS, { G: /^(G|GATE)$/, D: /^(D|DRAIN)$/, S: /^(S|SOURCE)$/ }],
  [BIPOLAR_PINOUTS, { B: /^(B|BASE)$/, C: COLLECTOR, E: EMITTER }],
  [SHUNT_REFERENCE_PINOUTS, { REF: /^(R|REF|REFERENCE)$/, A: ANODE, K: CATHODE }],
  [OPTOCOUPLER_PINOUTS, { A: ANODE, K: /^(K|CATH|CATHODE)$/, C: COLLECTOR, E: EMITTER }],
];

/** A model has the pinouts of the kind of part that its pins are named after. Numbers tell nothing. */
export function modelPackaging(pins: readonly string[]): Packaging {
  for (const [pinouts, names] of KINDS) {
    const pairs = Object.entries(names).flatMap(([pin, spellings]) =>
      pins.filter((own) => spellings.test(own)).map((own) => [pin, own]),
    );
    const matched = Object.fromEntries(pairs) as Record<string, string>;
    const counts = [Object.keys(names).length, Object.keys(matched).length, pairs.length];
    if (counts.every((count) => count === pins.length)) return { pinouts, pins: matched };
  }
  return { pinouts: [] };
}
