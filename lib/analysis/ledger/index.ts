import { definitionFor, type Compiled, type Component, type Netlist } from '../../netlist';
import { isOutput } from '../../parts/kit/definition/roles';
import {
  current,
  multiply,
  sum,
  voltage,
  type Circuit,
  type Element,
  type Signal,
} from '../../solver';
import type { Job } from '../prepare';
import type { SettledRun } from '../settled';
import type { Summary } from '../summaries';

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
  /** From 0 to 1, or null with no input or no output. */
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

/** The share of the settled windows over which the stored energy is read, at each end. */
const INSTANT = 1e-6;

function storedWatts({ elements }: Circuit, { stepped, from, to }: SettledRun): number {
  const stores = elements.filter(isStore);
  if (stores.length === 0) return 0;
  const levels = stores.map((store) =>
    store.kind === 'capacitor' ? voltage(store.plus, store.minus) : current(store),
  );
  // A source's edge often falls on the very end of a window, where a signal has no one value.
  const instant = INSTANT * (to - from);
  const [before, after] = [Math.max(from, instant), to].map((time) => {
    const { traces } = stepped().replay(time - instant, time, levels, 1, 'exact');
    return total(traces.map(({ mean }, k) => joulesIn(stores[k], mean[0])));
  });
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

/** A resistor on a rail that takes less than this share of the largest is a bleeder. */
const LEAST_LOAD = 0.01;

/** The resistors from a rail to ground, which are the loads of a drawing that has no other. */
function loadResistors({ components, ground }: Netlist, rows: readonly PowerRow[]): string[] {
  const fitted = components.filter((part) => part.fitted);
  const railOf = ({ nets }: Component): string | undefined => {
    const [a, b] = Object.values(nets);
    return a === ground ? b : b === ground ? a : undefined;
  };
  const driven = fitted.filter(({ roles }) => roles.source).map(railOf);
  const rails = fitted
    .filter(({ roles }) => roles.capacitor)
    .map(railOf)
    .filter((net) => net !== undefined && !driven.includes(net));
  const across = rows.filter(({ part }) =>
    fitted.some((each) => each.ref === part && each.roles.resistor && rails.includes(railOf(each))),
  );
  const most = Math.max(...across.map(({ watts }) => watts));
  return across.filter(({ watts }) => watts >= LEAST_LOAD * most).map(({ part }) => part);
}

/** What a ledger may leave unaccounted for: a share of the power that flows, plus watts. */
const MOST_OPEN = { share: 0.01, watts: 1e-6 };

export const isClosed = ({ input, stored, unaccounted }: Ledger): boolean =>
  Math.abs(unaccounted) <=
  MOST_OPEN.share * Math.max(Math.abs(input), Math.abs(stored)) + MOST_OPEN.watts;

/**
 * The ledger of a run's last windows. Signals that are `also` wanted share its one replay, which is
 * made again in full detail if the ledger does not close.
 */
export function ledgerOf(
  { compiled, job }: { readonly compiled: Compiled; readonly job: Job },
  run: SettledRun,
  also: readonly Signal[] = [],
  detail: 'picture' | 'exact' = 'picture',
): { ledger: Ledger; summaryOf: (signal: Signal) => Summary } {
  const { netlist } = compiled;
  const { circuit } = job;
  const powers = spentPowers(compiled, circuit);
  const summaryOf = run.summarise([...also, ...powers.values()], detail);
  const fitted = netlist.components.filter((part) => part.fitted);
  const definitions = new Map(fitted.map((part) => [part.ref, definitionFor(part)]));
  const rows = [...powers].map(([part, signal]) => ({ part, watts: summaryOf(signal).mean }));
  const loads = fitted.some(({ roles }) => isOutput(roles)) ? [] : loadResistors(netlist, rows);
  const withRole = (role: 'source' | 'output' | 'loss'): PowerRow[] =>
    rows.filter(({ part }) => {
      const roles = fitted.find(({ ref }) => ref === part)?.roles ?? {};
      if (definitions.get(part)?.joinsPins) return false;
      return (
        role ===
        (isOutput(roles) || loads.includes(part) ? 'output' : roles.source ? 'source' : 'loss')
      );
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
    efficiency:
      input - stored > 0 && outputs.length > 0 ? wattsOf(outputs) / (input - stored) : null,
    leftOut: [...leftOut].map(([loss, parts]) => ({ loss, parts })),
  };
  if (isClosed(ledger) || detail === 'exact') return { ledger, summaryOf };
  return ledgerOf({ compiled, job }, run, also, 'exact');
}
