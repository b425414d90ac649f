// This file works out sampled and held values. The host writes a formula as integers: the address of
// its result, whether it reads any inspected row, and the length of its steps, which follow. A step is
// an operation, the address of its result, a parameter, the number of its operands and their addresses.
import { inspectedRows } from './host';
import { OP_CHOOSE, OP_CURVE, OP_DIVIDE, OP_MIN, OP_MULTIPLY, OP_ROOT, OP_SUM } from './layout';
import { STATUS_VERSION } from './layout';
import { product } from './packed';
import { get, getInteger, offset } from './sizes';
import { present, status, topology } from './topology';

/** These are the logic's levels as they were when the analog solution was found. */
export let publishedLevels: usize = 0;
let outputs: usize = 0;
let outputCount = 0;
/** `outputs` holds the inspected rows' values as long as the status has this version. */
let version = -1;

export function attachFormulas(levels: usize, values: usize, rows: i32): void {
  publishedLevels = levels;
  outputs = values;
  outputCount = rows;
}

function updateOutputs(): void {
  if (version == getInteger(status, STATUS_VERSION)) return;
  if (!topology.inspected) topology.inspected = inspectedRows();
  product(topology.inspected, outputCount, present, outputs);
  version = getInteger(status, STATUS_VERSION);
}

/** Returns the present value of one of the inspected rows. */
export function inspect(row: i32): f64 {
  inline.always(updateOutputs());
  return get(outputs, row);
}

function curveAt(table: usize, x: f64): f64 {
  const first = offset(table, 3);
  const last = offset(first, 2 * (<i32>get(table, 0) - 1));
  let from = first;
  while (from < last && get(from, 2) <= x) from = offset(from, 2);
  let slope = get(table, x < get(first, 0) ? 1 : 2);
  if (x >= get(first, 0) && from < last)
    slope = (get(from, 3) - get(from, 1)) / (get(from, 2) - get(from, 0));
  return get(from, 1) + slope * (x - get(from, 0));
}

function operandOf(step: usize, k: i32): f64 {
  return load<f64>(load<u32>(step + ((<usize>k) << 2), 16));
}

function resultOf(step: usize): f64 {
  const op = getInteger(step, 0);
  const parameter = <usize>getInteger(step, 2);
  const count = getInteger(step, 3);
  if (op == OP_CHOOSE) return operandOf(step, 1 - load<u8>(publishedLevels + parameter));
  let value = operandOf(step, 0);
  if (op == OP_SUM) {
    value *= get(parameter, 0);
    for (let k = 1; k < count; k++) value += get(parameter, k) * operandOf(step, k);
    return value;
  }
  if (op == OP_ROOT) return sqrt(value);
  if (op == OP_CURVE) return inline.always(curveAt(parameter, value));
  for (let k = 1; k < count; k++) {
    const next = operandOf(step, k);
    if (op == OP_MULTIPLY) value *= next;
    else if (op == OP_DIVIDE) value /= next;
    else value = op == OP_MIN ? min(value, next) : max(value, next);
  }
  return value;
}

export function evaluate(formula: usize): f64 {
  if (getInteger(formula, 1)) updateOutputs();
  const end = formula + 12 + ((<usize>getInteger(formula, 2)) << 2);
  for (let step = formula + 12; step < end; step += 16 + ((<usize>getInteger(step, 3)) << 2))
    store<f64>(getInteger(step, 1), inline.always(resultOf(step)));
  return load<f64>(getInteger(formula, 0));
}
