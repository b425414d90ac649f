// A signal such as the total power needs several blocks at once, and their steps differ. Each block
// reports its own terms, and their pieces are cut at each other's ends and joined here.
import { bare } from '../graph';
import { choose, type Condition, type Signal } from '../language';
import type { Observer } from '../observe/observer';
import { PIECE_POINTS } from '../observe/piece-layout';
import { Quartic } from '../observe/quartic';
import { Readout, type Formula } from '../observe/readout';
import type { Partition } from './partition';

/** Its outputs are the largest terms that one block can work out alone. */
class SpanningReadout extends Readout {
  constructor(private readonly partition: Partition) {
    super(partition.whole, new Uint8Array());
  }

  override outputIndexOf(signal: Signal): number {
    if (this.partition.blockOf(signal) < 0) return -1;
    const node = bare(signal);
    const known = this.outputs.indexOf(node);
    return known >= 0 ? known : this.outputs.push(node) - 1;
  }

  override formulaOf(signal: Signal): Formula {
    const node = bare(signal);
    const isOfNetwork = node.op === 'voltage' || node.op === 'current';
    const isSpanning = isOfNetwork && this.partition.blockOf(node) < 0;
    return super.formulaOf(isSpanning ? this.partition.inTerms(node) : node);
  }

  protected override testOf(condition: Condition): ReturnType<Readout['testOf']> {
    if (this.partition.blockOf(condition) < 0) return super.testOf(condition);
    const level = this.formulaOf(choose(condition, 1, 0));
    return (outputs, time) => level(outputs, time) > 0.5;
  }
}

interface Piece {
  readonly start: number;
  readonly end: number;
  /** It is given for a piece of an impulse. */
  readonly span?: number;
  readonly values: Float64Array;
}

/** The pieces of one block that wait for those of the others. */
interface Queue {
  readonly block: number;
  /** The place of each of the block's signals among the readout's outputs. */
  readonly places: readonly number[];
  readonly pieces: Piece[];
  next: number;
}

const LAST_POINT = PIECE_POINTS - 1;

/** Serves an observer whose signals lie in several blocks. */
export class SpanningObserver {
  /** Each of these observers watches the block with that number. */
  readonly taps: readonly (readonly [block: number, observer: Observer])[];
  private readonly queues: readonly Queue[];
  private readonly formulas: readonly Formula[];
  /** These are the readout's outputs at each point of the piece that is being joined. */
  private readonly points: readonly Float64Array[];
  private readonly values: Float64Array;
  private readonly quartic = new Quartic();
  private reached?: number;

  constructor(
    private readonly observer: Observer,
    partition: Partition,
  ) {
    const readout = new SpanningReadout(partition);
    this.formulas = observer.signals.map((signal) => readout.formulaOf(signal));
    const { outputs } = readout;
    const owners = outputs.map((output) => partition.blockOf(output));
    this.queues = [...new Set(owners)].map((block) => {
      const places = owners.flatMap((owner, place) => (owner === block ? place : []));
      return { block, places, pieces: [], next: 0 };
    });
    this.points = Array.from({ length: PIECE_POINTS }, () => new Float64Array(outputs.length));
    this.values = new Float64Array(observer.signals.length * PIECE_POINTS);
    this.taps = this.queues.map(({ block, places, pieces }) => [
      block,
      {
        signals: places.map((place) => outputs[place]),
        from: observer.from,
        get to() {
          return observer.to;
        },
        coarse: observer.coarse,
        piece: (start, end, values) => pieces.push({ start, end, values: values.slice() }),
        impulse: (start, span, values) =>
          pieces.push({ start, end: start + span, span, values: values.slice() }),
      },
    ]);
  }

  /** Hands the observer all the time that every block has passed. */
  join(): void {
    const { queues } = this;
    const headOf = ({ pieces, next }: Queue): Piece => pieces[next];
    while (queues.length > 0 && queues.every(headOf)) {
      const first = queues.reduce((a, b) => (headOf(b).end < headOf(a).end ? b : a));
      const head = headOf(first);
      this.reached ??= Math.max(...queues.map((queue) => headOf(queue).start));
      const start = head.span === undefined ? this.reached : head.start;
      if (head.span !== undefined || head.end > start) this.deliver(start, head);
      this.reached = Math.max(this.reached, head.end);
      first.next++;
    }
    for (const queue of queues) {
      queue.pieces.splice(0, queue.next);
      queue.next = 0;
    }
  }

  private deliver(start: number, head: Piece): void {
    const { observer, points, values, quartic } = this;
    const timeAt = (point: number): number => start + ((head.end - start) * point) / LAST_POINT;
    for (const { places, pieces, next } of this.queues) {
      const piece = pieces[next];
      places.forEach((place, k) => {
        const at = k * PIECE_POINTS;
        if (piece.span !== undefined) {
          // Outside its own turn, a block in an impulse keeps the value that it had before.
          const before = piece === head ? undefined : points[LAST_POINT][place];
          points.forEach((point, i) => (point[place] = before ?? piece.values[at + i]));
          return;
        }
        quartic.fit(piece.values, at);
        points.forEach((point, i) => {
          const x = (timeAt(i) - piece.start) / (piece.end - piece.start);
          point[place] = quartic.at(Math.min(Math.max(x, 0), 1) || 0);
        });
      });
    }
    this.formulas.forEach((formula, k) =>
      points.forEach((point, i) => (values[k * PIECE_POINTS + i] = formula(point, timeAt(i)))),
    );
    if (head.end < observer.from || start > observer.to) return;
    if (head.span === undefined) observer.piece(start, head.end, values);
    else observer.impulse?.(start, head.span, values);
  }
}
