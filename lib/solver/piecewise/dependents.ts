// Not all capacitors in a loop, or inductors in a cut-set, can be states. Rounding would blur which
// can, so the rank of the equations is found exactly: modulo a prime, with arbitrary slopes for the
// nonlinearities.
import { GROUND, type Element } from '../language';
import { SolverError } from '../run';
import type { Expression } from './expression';
import type { Network, Store } from './network';

/** It lies below 2^26, so that a product of two residues is exact in a double. */
const PRIME = 67108859;

type Row = Map<number, number>;

function power(base: number, exponent: number): number {
  let result = 1;
  for (let square = base, left = exponent; left > 0; left >>= 1) {
    if (left & 1) result = (result * square) % PRIME;
    square = (square * square) % PRIME;
  }
  return result;
}

/** A double is a whole number times a power of two, so it has an exact residue. */
function residue(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return 0;
  if (Number.isInteger(value)) return ((value % PRIME) + PRIME) % PRIME;
  const shift = 54 - Math.floor(Math.log2(Math.abs(value)));
  return (residue(Math.round(value * 2 ** shift)) * power((PRIME + 1) / 2, shift)) % PRIME;
}

function add(row: Row, column: number, value: number): void {
  const total = ((row.get(column) ?? 0) + value) % PRIME;
  if (total === 0) row.delete(column);
  else row.set(column, total);
}

function addExpression(row: Row, expression: Expression, gain: number): void {
  expression.variables.forEach(({ column }, k) => {
    if (column >= 0) add(row, column, (gain * residue(expression.gains[k])) % PRIME);
  });
  expression.nonlinearities.forEach((nonlinearity, k) => {
    const outer = (gain * residue(expression.nonlinearGains[k])) % PRIME;
    nonlinearity.operands.forEach((operand, j) => {
      const slope = power(3 + j, 7919 * (nonlinearity.index + 1) + 104729);
      addExpression(row, operand, (outer * slope) % PRIME);
    });
  });
}

/** Keeps rows in echelon form. Negative columns only record which rows a row was combined from. */
class Echelon {
  private readonly pivots = new Map<number, Row>();

  /**
   * Eliminates the known rows from a row. Returns its leading column, or -1 if only negative
   * columns are left.
   */
  reduce(row: Row): number {
    for (;;) {
      let lead = -1;
      for (const column of row.keys()) lead = Math.max(lead, column);
      const pivot = this.pivots.get(lead);
      if (!pivot) return lead;
      const factor = PRIME - (row.get(lead) ?? 0);
      pivot.forEach((value, column) => add(row, column, (value * factor) % PRIME));
    }
  }

  /** Adds a row. Returns false if it is a linear combination of those before it. */
  insert(row: Row): boolean {
    const lead = this.reduce(row);
    if (lead < 0) return false;
    const inverse = power(row.get(lead) ?? 0, PRIME - 2);
    row.forEach((value, column) => row.set(column, (value * inverse) % PRIME));
    this.pivots.set(lead, row);
    return true;
  }
}

function contradiction(elements: readonly Element[]): SolverError {
  const parts = [...new Set(elements.map(({ part }) => part))];
  const nodes = [...new Set(elements.flatMap(({ plus, minus }) => [plus, minus]))];
  const message =
    elements.length === 1
      ? `${parts[0]} is a voltage source that is shorted, so the circuit has no solution.`
      : `${parts.join(' and ')} set the same voltage with no resistance between them, so the circuit has no solution.`;
  return new SolverError(
    'no-solution',
    message,
    parts,
    nodes.filter((node) => node !== GROUND),
  );
}

/**
 * The smallest capacitors and the largest inductors become dependent first, which keeps the rest
 * well scaled.
 */
function byPriority(a: Store, b: Store): number {
  const rank = ({ element }: Store): number =>
    element.kind === 'capacitor' ? -Math.abs(element.farads) : Math.abs(element.henries);
  return rank(a) - rank(b);
}

/** Returns the rows of Kirchhoff's current law and of the branch equations. */
function fixedRows({ branchCurrents, branchEquations }: Network): Echelon {
  const echelon = new Echelon();
  const nodeRows = new Map<number, Row>();
  for (const { from, to, amps } of branchCurrents) {
    for (const [node, sign] of [
      [from, 1],
      [to, PRIME - 1],
    ]) {
      if (node < 0) continue;
      const row = nodeRows.get(node) ?? new Map<number, number>();
      nodeRows.set(node, row);
      addExpression(row, amps, sign);
    }
  }
  for (const row of nodeRows.values()) echelon.insert(row);
  branchEquations.forEach(({ zero }, k) => {
    const row: Row = new Map([[-1 - k, 1]]);
    addExpression(row, zero, 1);
    if (echelon.insert(row)) return;
    throw contradiction(
      [...row.keys()].sort((a, b) => b - a).map((tag) => branchEquations[-1 - tag].element),
    );
  });
  return echelon;
}

function rowOf(expression: Expression): Row {
  const row: Row = new Map();
  addExpression(row, expression, 1);
  return row;
}

/**
 * Returns the stores that follow from the others. Call it while only the network's unknowns have
 * columns.
 */
export function findDependents(network: Network): Set<Store> {
  let stores = [...network.stores].sort(byPriority);
  for (let attempt = 0; attempt < 2; attempt++) {
    const echelon = fixedRows(network);
    const dependents = stores.filter(({ level }) => !echelon.insert(rowOf(level)));
    // A store that a controlled source only reads cannot be dependent, since other equations
    // already fix its drive.
    const isBound = ({ drive }: Store): boolean => echelon.reduce(rowOf(drive)) < 0;
    const bound = new Set(dependents.filter(isBound));
    if (dependents.every(({ drive }) => echelon.insert(rowOf(drive)))) return new Set(dependents);
    stores = stores.toSorted((a, b) => +bound.has(b) - +bound.has(a));
  }
  throw new SolverError('unsupported', 'The circuit differentiates a signal more than once.');
}
