import { inputsOf, type BareCondition, type Graph } from '../graph';
import type { Condition } from '../language';
import type { Cause } from '../run';

export const isGate = ({ is }: BareCondition): boolean =>
  is === 'not' || is === 'all' || is === 'any';

/** Returns the inputs whose change can take a condition to a level at once. */
function triggersOf(node: BareCondition, level: number): readonly Condition[] {
  if (node.is === 'flip-flop') return [node.clock, node.reset];
  if (node.is === 'timer') return level ? [] : [node.reset];
  return node.is === 'latch' && !level ? [node.reset] : inputsOf(node);
}

/** Works out what caused each change of logic in one instant, from the order of the changes. */
export class Causes {
  /** For each condition that has changed: when, and the logic event that it passes on as a cause. */
  private readonly changes = new Map<number, { order: number; passesOn: Cause }>();
  private count = 0;

  constructor(private readonly graph: Graph) {}

  /** Takes the next change, and returns its cause. */
  add(condition: number, level: number): Cause {
    const { graph, changes } = this;
    const node = graph.conditions[condition];
    const latest = triggersOf(node, level)
      .flatMap((input) => changes.get(graph.indexOf(input)) ?? [])
      .sort((a, b) => a.order - b.order)
      .at(-1);
    const cause = latest?.passesOn ?? { type: node.is === 'above' ? 'threshold' : 'schedule' };
    const passesOn: Cause = isGate(node) ? cause : { type: 'logic', id: graph.idOf(node) };
    changes.set(condition, { order: this.count++, passesOn });
    return cause;
  }

  /** Returns the cause for a switch that follows a condition, if that condition has changed. */
  behind(condition: number): Cause | undefined {
    return this.changes.get(condition)?.passesOn;
  }
}
