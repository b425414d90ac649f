import FlatQueue from 'flatqueue';
import { GRID } from '../parts/kit/symbol';
import type { Position } from '../schematic/document';
import { boxAround, grown, orthogonal, samePoint } from '../schematic/plane';
import {
  BEFORE_PIN,
  BESIDE_SYMBOL,
  Field,
  FOREIGN_POINT,
  FOREIGN_WIRE,
  OWN_WIRE,
  SYMBOL,
  TEXT,
} from './field';
import type { Scene, Terminal } from './scene';

// Costs, in grid steps of wire.
const BEND = 4;
const BEND_AT_PIN = 5;
const CROSSING = 2.5;
const THROUGH_SYMBOL = 200;
const HUGGING = 1.5;
const THROUGH_TEXT = 8;
const BLOCKING_PIN = 3;
/** Only breaks ties: it puts the jog between two facing pins halfway. */
const OFF_CENTRE = 1e-3;

/** How far outside the box of its ends a wire may stray: first try, then last. */
const MARGINS = [10 * GRID, 40 * GRID];
const MOST_CELLS = 400_000;

/** Right, down, left, up; the low bit is the axis. */
const DX = [1, 0, -1, 0];
const DY = [0, 1, 0, -1];

const headingOf = (step: Position | undefined): number =>
  DX.findIndex((x, heading) => x === step?.x && DY[heading] === step.y);

function toll(flags: number, axis: number): number {
  if (flags === 0) return 0;
  if (flags & (FOREIGN_POINT | (FOREIGN_WIRE << axis))) return Infinity;
  const symbol = flags & SYMBOL ? THROUGH_SYMBOL : 0;
  if (flags & (OWN_WIRE << axis)) return symbol;
  return (
    symbol +
    (flags & (FOREIGN_WIRE << (1 - axis)) ? CROSSING : 0) +
    (flags & BESIDE_SYMBOL ? HUGGING : 0) +
    (flags & TEXT ? THROUGH_TEXT : 0) +
    (flags & BEFORE_PIN ? BLOCKING_PIN : 0)
  );
}

/** A* over grid points and headings. A state is a cell times four, plus the heading into it. */
function search(field: Field, from: Terminal, to: Terminal): number[] | undefined {
  const { columns, rows, flags } = field;
  const [start, goal] = [field.cellAt(from), field.cellAt(to)];
  if (start === goal) return [start];
  if ((flags[start] | flags[goal]) & FOREIGN_POINT) return undefined;
  const [goalX, goalY] = [goal % columns, Math.floor(goal / columns)];
  const middle = [(goalX + (start % columns)) / 2, (goalY + Math.floor(start / columns)) / 2];
  const leaving = headingOf(from.outward);
  const arriving = to.outward ? headingOf(to.outward) ^ 2 : -1;

  const costs = new Float32Array(flags.length * 4).fill(Infinity);
  const parents = new Int32Array(flags.length * 4);
  const settled = new Uint8Array(flags.length * 4);
  const open = new FlatQueue<number>();
  const step = (parent: number, cell: number, heading: number, spent: number): void => {
    const x = (cell % columns) + DX[heading];
    const y = Math.floor(cell / columns) + DY[heading];
    if (x < 0 || y < 0 || x >= columns || y >= rows) return;
    const next = y * columns + x;
    const askew = next === goal && arriving >= 0 && heading !== arriving;
    const cost = spent + 1 + toll(flags[next], heading & 1) + (askew ? BEND_AT_PIN : 0);
    const state = next * 4 + heading;
    if (cost >= costs[state] || settled[state]) return;
    costs[state] = cost;
    parents[state] = parent;
    open.push(state, cost + Math.abs(goalX - x) + Math.abs(goalY - y));
  };

  for (let heading = 0; heading < 4; heading++) {
    step(-1, start, heading, leaving < 0 || heading === leaving ? 0 : BEND_AT_PIN);
  }
  for (let state; (state = open.pop()) !== undefined;) {
    if (settled[state]) continue;
    settled[state] = 1;
    const [cell, heading] = [state >> 2, state & 3];
    if (cell === goal) {
      const cells = [];
      for (let at = state; at >= 0; at = parents[at]) cells.push(at >> 2);
      return [start, ...cells.reverse()];
    }
    step(state, cell, heading, costs[state]);
    // Where the wire joins or leaves one of its own group there will be a junction, not a bend.
    const along = heading & 1 ? Math.floor(cell / columns) : cell % columns;
    const bend =
      flags[cell] & (OWN_WIRE | (OWN_WIRE << 1))
        ? BEND / 4
        : BEND + OFF_CENTRE * Math.abs(along - middle[heading & 1]);
    step(state, cell, (heading + 1) & 3, costs[state] + bend);
    step(state, cell, (heading + 3) & 3, costs[state] + bend);
  }
  return undefined;
}

/**
 * The best orthogonal line between two terminals, ends included. It never touches another group,
 * and cuts a symbol only if there is no way round. Undefined if an end is walled in.
 */
export function route(scene: Scene, from: Terminal, to: Terminal): Position[] | undefined {
  if (samePoint(from, to)) return orthogonal([from]);
  let best: Position[] | undefined;
  for (const margin of MARGINS) {
    const window = grown(boxAround([from, to]), margin);
    if ((window.width * window.height) / GRID ** 2 > MOST_CELLS) break;
    const field = new Field(scene, from.group, window);
    const cells = search(field, from, to);
    if (!cells) continue;
    best = orthogonal([from, ...cells.map((cell) => field.positionOf(cell)), to]);
    const cutsSymbol = (cell: number): boolean => (field.flags[cell] & SYMBOL) !== 0;
    const endsInSymbol = cutsSymbol(cells[0]) || cutsSymbol(cells[cells.length - 1]);
    if (endsInSymbol || !cells.some(cutsSymbol)) break;
  }
  return best;
}
