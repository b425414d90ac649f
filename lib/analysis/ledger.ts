import { definitionFor, type Compiled } from '../netlist';
import { isOutput } from '../parts/roles';
import {
  current,
  multiply,
  sum,
  voltage,
  type Circuit,
  type Element,
  type Signal,
} from '../solver';
import type { Job } from './prepare';
import type { SettledRun } from './settled';
import type { Summary } from './summaries';

export interface PowerRow {
  readonly part: string;
  readonly watts: number;
}

/** Where the power goes, in watts, once the supply has settled. */
export interface Ledger {
  readonly from: number;
  readonly to: number;
  readonly input: number;
  readonly outputs: readonly PowerRow[];
  /** Largest first. */
  readonly losses: readonly PowerRow[];
  /** The rate at which the energy in capacitors and inductors still grows. */
  readonly stored: number;
  /** The input less all the above, each of which is measured on its own. */
  readonly unaccounted: number;
  /** From 0 to 1, or null with no input. */
  readonly efficiency: number | null;
  readonly leftOut: readonly { readonly loss: string; readonly parts: readonly string[] }[];
}

type Store = Element & { kind: 'capacitor' | 'inductor' };

const isStore = (element: Element): element is Store =>
  element.kind === 'capacitor' || element.kind === 'inductor';

function joulesIn(store: Store, level: number): number {
  if (store.kind === 'capacitor') return (store.farads * level ** 2) / 2;
  const { amps = Infinity, henries = 0 } = store.saturation ?? {};
  const linear = Math.min(Math.abs(level), amps);
  return (store.henries * linear ** 2 + henries * (level ** 2 - linear ** 2)) / 2;
}

function storedWatts({ elements }: Circuit, { stepped, from, to }: SettledRun): number {
  const stores = elements.filter(isStore);
  const levels = stores.map((store) =>
    store.kind === 'capacitor' ? voltage(store.plus, store.minus) : current(store),
  );
  const [before, after] = [from, to].map((time) =>
    total(
      stepped()
        .valuesAt(time, levels)
        .map((level, k) => joulesIn(stores[k], level)),
    ),
  );
  return (after - before) / (to - from);
}

const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export const wattsOf = (rows: readonly PowerRow[]): number => total(rows.map(({ watts }) => watts));

/** By part, or by fault, the power that it does not store. A source's is negative. */
function spentPowers({ probesOf }: Compiled, circuit: Circuit): Map<string, Signal> {
  const byPart = new Map<string, Element[]>();
  for (const element of circuit.elements)
    if (!byPart.get(element.part)?.push(element)) byPart.set(element.part, [element]);
  return new Map(
    [...byPart].flatMap(([part, elements]) => {
      const atPins = elements.some(isStore) ? undefined : probesOf(part)?.power;
      const terms = elements
        .filter((element) => !isStore(element))
        .map((element) => multiply(voltage(element.plus, element.minus), current(element)));
      return terms.length > 0 ? [[part, atPins ?? sum(0, ...terms)]] : [];
    }),
  );
}

/** The ledger of a run's last windows. Signals that are `also` wanted share its one replay. */
export function ledgerOf(
  { compiled, job: { circuit } }: { readonly compiled: Compiled; readonly job: Job },
  run: SettledRun,
  also: readonly Signal[] = [],
): { ledger: Ledger; summaryOf: (signal: Signal) => Summary } {
  const { netlist } = compiled;
  const powers = spentPowers(compiled, circuit);
  const summaryOf = run.summarise([...also, ...powers.values()]);
  const fitted = netlist.components.filter((part) => part.fitted);
  const definitions = new Map(fitted.map((part) => [part.ref, definitionFor(part)]));
  const rows = [...powers].map(([part, signal]) => ({ part, watts: summaryOf(signal).mean }));
  const withRole = (role: 'source' | 'output' | 'loss'): PowerRow[] =>
    rows.filter(({ part }) => {
      const roles = fitted.find(({ ref }) => ref === part)?.roles ?? {};
      if (definitions.get(part)?.joinsPins) return false;
      return role === (isOutput(roles) ? 'output' : roles.source ? 'source' : 'loss');
    });
  const input = -wattsOf(withRole('source'));
  const outputs = withRole('output');
  const losses = withRole('loss').sort((a, b) => b.watts - a.watts);
  const stored = storedWatts(circuit, run);
  const leftOut = new Map<string, string[]>();
  for (const [ref, { lossesLeftOut = [] }] of definitions)
    for (const loss of lossesLeftOut) if (!leftOut.get(loss)?.push(ref)) leftOut.set(loss, [ref]);
  const ledger = {
    from: run.from,
    to: run.to,
    input,
    outputs,
    losses,
    stored,
    unaccounted: input - wattsOf(outputs) - wattsOf(losses) - stored,
    efficiency: input - stored > 0 ? wattsOf(outputs) / (input - stored) : null,
    leftOut: [...leftOut].map(([loss, parts]) => ({ loss, parts })),
  };
  return { ledger, summaryOf };
}
