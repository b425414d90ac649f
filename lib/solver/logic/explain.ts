import { formatValue } from '../../units';
import { inputsOf, type ConditionOf } from '../graph';
import type { Condition, Label, Monitor, Signal } from '../language';

/** This is the state of the circuit at the moment of an event. */
export interface Evidence {
  level(condition: Condition): boolean;
  changedNow(condition: Condition): boolean;
  read(signal: Signal): number;
}

interface Clause {
  readonly text: string;
  readonly pins: readonly string[];
}

/**
 * A condition bears on an event in one of three ways: it has just come about, it already held, or
 * it has lasted for a time.
 */
type Role = 'trigger' | 'standing' | { readonly seconds: number };

function labelOf(signal: Signal): Label | undefined {
  if (signal.op === 'later') return labelOf(signal.get());
  return signal.op === 'named' ? signal.label : undefined;
}

/** Returns the two sides of a comparator, which `above(a, b)` stores as a − b. */
function sidesOf({ of }: ConditionOf<'above'>): [Signal, Signal?] {
  if (of.op !== 'sum' || of.terms.length !== 2) return [of];
  const [subject, other] = of.terms;
  return other.op === 'scale' && other.gain === -1 ? [subject, other.of] : [of];
}

const lasting = (role: Role): string =>
  typeof role === 'object' ? ` for ${formatValue(role.seconds, 's', 3)}` : '';

function compare(node: ConditionOf<'above'>, high: boolean, role: Role, seen: Evidence): Clause[] {
  const [subject, reference] = sidesOf(node);
  const label = labelOf(subject);
  if (!label) return [];
  const format = (value: number): string => formatValue(value, label.unit, 3);
  const threshold = format((high ? node.rise : node.fall) + (reference ? seen.read(reference) : 0));
  const value = format(seen.read(subject));
  const moved = high ? 'rose' : 'fell';
  const verb = role === 'trigger' ? moved : role === 'standing' ? 'was' : 'stayed';
  const other = reference && labelOf(reference);
  const level = other ? `${other.name} at ${threshold}` : threshold;
  const text = `${label.name} ${verb} ${high ? 'above' : 'below'} ${level}${lasting(role)}`;
  const pins = [label.pin, other?.pin].filter((pin) => pin !== undefined);
  return [{ text: value === threshold ? text : `${text} (${value})`, pins }];
}

function causesOf(
  node: Condition,
  level: boolean,
  role: Role,
  seen: Evidence,
  path: readonly Condition[],
): Clause[] {
  if (path.includes(node)) return [];
  const changed = seen.changedNow(node);
  if (!changed && seen.level(node) !== level) return [];
  const own = role === 'trigger' && !changed ? 'standing' : role;
  const deeper = (input: Condition, wanted: boolean, as: Role = own): Clause[] =>
    causesOf(input, wanted, as, seen, [...path, node]);
  // A timer, latch or flip-flop is explained only if it has just changed. An earlier change had its
  // own event.
  const fresh = own === 'trigger';
  switch (node.is) {
    case 'later':
      return deeper(node.get(), level);
    case 'described': {
      if (node.text === '') return [];
      if (!level) return deeper(node.of, level);
      const pins = deeper(node.of, level).flatMap((cause) => cause.pins);
      return [{ text: node.text + lasting(own), pins }];
    }
    case 'above':
      return compare(node, level, own, seen);
    case 'not':
      return deeper(node.of, !level);
    case 'all':
    case 'any':
      return inputsOf(node).flatMap((input) => deeper(input, level));
    case 'timer':
      if (!fresh) return [];
      return level ? deeper(node.run, true, { seconds: node.seconds }) : deeper(node.reset, true);
    case 'latch':
      return fresh ? deeper(level ? node.set : node.reset, true) : [];
    case 'flip-flop':
      if (!fresh) return [];
      if (!level && seen.level(node.reset)) return deeper(node.reset, true);
      return [...deeper(node.clock, true), ...deeper(node.data, level)];
    default:
      return [];
  }
}

/** Words an event from the conditions that fired it. */
export function explain(monitor: Monitor, seen: Evidence): { message: string; pins: string[] } {
  const causes = causesOf(monitor.when, true, 'trigger', seen, []);
  const texts = [...new Set(causes.map((cause) => cause.text))];
  const last = texts.pop();
  const cause = texts.length > 0 ? `${texts.join(', ')} and ${last}` : last;
  const sentence = cause ? `${cause}, so ${monitor.consequence}.` : `${monitor.consequence}.`;
  return {
    message: sentence[0].toUpperCase() + sentence.slice(1),
    pins: [...new Set(causes.flatMap(({ pins }) => pins))],
  };
}
