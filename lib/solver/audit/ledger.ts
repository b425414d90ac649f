import { copyDoubles } from '../memory/slab';
import type { Audit } from '../run';
import type { Accounts } from './accounts';

/** No part of a supply stands this many volts, so only a cut current can be the cause. */
const KICK_VOLTS = 1e5;

export interface SavedLedger {
  readonly ids: readonly string[];
  readonly values: Float64Array;
}

/** What an engine's ledger says of its run so far. */
export type Balance = Pick<Audit, 'energyError' | 'missing' | 'kicks' | 'skipped'>;

/** The running totals from which a run audits itself. Each column has one entry an element. */
export class Ledger {
  /** The joules that each source has given, less what it took back, and the most that this has been. */
  readonly given: Float64Array;
  readonly mostGiven: Float64Array;
  /** The highest voltage across each gap, and its time. */
  readonly gapVolts: Float64Array;
  readonly gapTimes: Float64Array;
  /** The joules that have left each store along no trajectory that a measurement sees. */
  readonly missing: Float64Array;
  /** The joules that the stores began with, and the seconds that fast mode has skipped. */
  private readonly totals: Float64Array;
  private readonly ids: readonly string[];

  static sizeFor({ sources, gaps, stores }: Accounts): number {
    return 2 * sources.length + 2 * gaps.length + stores.length + 2;
  }

  /** `values` holds the columns in the order above, which the kernel relies on. */
  constructor(
    readonly accounts: Accounts,
    private readonly values: Float64Array = new Float64Array(Ledger.sizeFor(accounts)),
  ) {
    const ids: string[] = [];
    const column = (name: string, entries: readonly { id: string }[]): Float64Array => {
      ids.push(...entries.map(({ id }) => `${name} ${id}`));
      return values.subarray(ids.length - entries.length, ids.length);
    };
    this.given = column('given', accounts.sources);
    this.mostGiven = column('most given', accounts.sources);
    this.gapVolts = column('volts', accounts.gaps);
    this.gapTimes = column('time', accounts.gaps);
    this.missing = column('missing', accounts.stores);
    this.totals = column('total', [{ id: 'stored' }, { id: 'skipped' }]);
    this.ids = ids;
  }

  open(storedJoules: number): void {
    this.values.fill(0);
    this.totals[0] = storedJoules;
  }

  give(source: number, joules: number): void {
    this.given[source] += joules;
    this.mostGiven[source] = Math.max(this.mostGiven[source], this.given[source]);
  }

  skip(seconds: number): void {
    this.totals[1] += seconds;
  }

  save(): SavedLedger {
    return { ids: this.ids, values: copyDoubles(this.values) };
  }

  /** Also takes the ledger of another engine, or of a circuit that has changed a little. */
  restore({ ids, values }: SavedLedger): void {
    if (ids === this.ids) return this.values.set(values);
    const saved = new Map(ids.map((id, k) => [id, values[k]]));
    this.values.set(this.ids.map((id) => saved.get(id) ?? 0));
  }

  balance(time: number): Balance {
    const { gaps, stores } = this.accounts;
    const [stored, skipped] = this.totals;
    const byPart = new Map<string, number>();
    stores.forEach(({ part }, k) => byPart.set(part, (byPart.get(part) ?? 0) + this.missing[k]));
    const missing = [...byPart]
      .map(([part, joules]) => ({ part, joules }))
      .filter(({ joules }) => joules !== 0)
      .sort((a, b) => Math.abs(b.joules) - Math.abs(a.joules));
    const lost = Math.abs(missing.reduce((total, { joules }) => total + joules, 0));
    const given = this.mostGiven.reduce((total, joules) => total + joules, 0);
    const kicks = gaps
      .map(({ part }, k) => ({ part, volts: this.gapVolts[k], time: this.gapTimes[k] }))
      .filter(({ volts }) => volts > KICK_VOLTS)
      .sort((a, b) => b.volts - a.volts)
      .filter(({ part }, k, all) => all.findIndex((other) => other.part === part) === k);
    return {
      energyError: lost > 0 ? lost / Math.max(given, stored, lost) : 0,
      missing,
      kicks,
      skipped: time > 0 ? skipped / time : 0,
    };
  }
}
