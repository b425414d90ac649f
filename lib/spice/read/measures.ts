import type { Measurement } from '../../solver/run';
import { failure, type Result } from '../../units/result';
import { readMeasure, untakeable, type Measure } from '../measure';
import { attempt, quoted } from '../common/refusal';
import type { Card } from './statements/cards';
import type { Scope } from './context/scope';

const OTHER_ANALYSIS = /^(ac|dc|op|noise|tf|sp) +\S+ +(?!v\(|i\()\S/i;

/** SPICE keeps nothing from before the start time of `.tran`. */
function startingAt(measure: Measure, start: number): Measure {
  const clipped = (each: Measurement): Measurement =>
    each.kind === 'find' ? each : { ...each, from: Math.max(each.from ?? 0, start) };
  if (start === 0) return measure;
  if (measure.kind !== 'formula') return clipped(measure);
  return { ...measure, parts: measure.parts.map(clipped) };
}

/** The deck's `.meas` lines and then the caller's. Of two with one name the later holds. */
export function readMeasures(scope: Scope): Measure[] {
  const { report, options, transient } = scope.assembly;
  const measures = new Map<string, Measure>();
  const read = (text: string): Result<Measure> =>
    attempt(() => {
      const measure = readMeasure(text, scope.environment);
      if (measure.kind !== 'formula') return measure;
      const isKnown = (name: string): boolean =>
        measures.has(name) || measure.parts.some((part) => part.name === name) || name === 'pi';
      for (const name of measure.inputs) if (!isKnown(name)) scope.number(name);
      return measure;
    });
  const readCard = ({ rest }: Card): void => {
    if (OTHER_ANALYSIS.test(rest) || !transient) {
      return report.warn('Only measurements of a transient are taken.');
    }
    const text = rest.replace(/^tran +/i, '');
    const measure = read(text);
    const name = text.split(' ', 1)[0].toLowerCase();
    if (measures.has(name)) report.warn(`${quoted(name)} is measured twice; the later one holds.`);
    if (!measure.ok) report.warn(`${quoted(name)} cannot be taken. ${measure.message}`);
    measures.set(name, measure.ok ? startingAt(measure.value, transient.start) : untakeable(name));
  };
  for (const card of scope.cards) {
    if (/^\.meas(ure)?$/.test(card.keyword)) report.at(card, card.name, () => readCard(card));
  }
  for (const text of options.measures ?? []) {
    const measure = transient ? read(text) : failure('The deck has no .tran; give a stop time.');
    if (!measure.ok) report.error(`${quoted(text)}: ${measure.message}`, 'argument');
    else measures.set(measure.value.name, measure.value);
  }
  return [...measures.values()];
}
