import type { ReactNode } from 'react';
import { setRange } from '@/lib/editor/values';
import type { NumberParam, Ranges } from '@/lib/parts/kit/definition';
import { rangeProblem, readParam } from '@/lib/parts/kit/values';
import { run } from '@/components/state/editor';
import { textOf } from '@/components/state/params';
import { Row, TextInput } from '@/components/ui/field';

const ENDS = [
  ['min', 'Min'],
  ['max', 'Max'],
] as const;

interface RangeRowsProps {
  /** The part's id. */
  id: string;
  name: string;
  figure: NumberParam;
  value: number;
  range?: Ranges[string];
}

/** The min and max between which tolerance runs vary a figure that the user has set. */
export function RangeRows({ id, name, figure, value, range }: RangeRowsProps): ReactNode {
  const change = (next: Ranges[string]): string | undefined => {
    const problem = rangeProblem(figure, value, next);
    if (problem === undefined) run(setRange(id, name, next));
    return problem;
  };
  const commit = (end: 'min' | 'max', text: string): string | undefined => {
    if (text.trim() === '') return change({ ...range, [end]: undefined });
    const read = readParam(figure, text);
    return read.ok ? change({ ...range, [end]: Number(read.value) }) : read.message;
  };
  const listed = { min: figure.min, max: figure.max };
  const canKeep =
    !range && (listed.min ?? listed.max) !== undefined && !rangeProblem(figure, value, listed);
  return (
    <div role="group" aria-label="Range in tolerance runs" className="mb-2 pl-3">
      {ENDS.map(([end, label]) => (
        <Row key={end} label={label}>
          {(input) => (
            <TextInput
              id={input}
              placeholder="as set"
              value={range?.[end] === undefined ? '' : textOf(figure, range[end])}
              onCommit={(text) => commit(end, text)}
            />
          )}
        </Row>
      ))}
      {canKeep && (
        <button
          type="button"
          className="text-[11px]/4 text-accent underline"
          onClick={() => change(listed)}
        >
          Keep the datasheet’s range
        </button>
      )}
    </div>
  );
}
