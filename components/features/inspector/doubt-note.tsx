import type { ReactNode } from 'react';
import type { NumberParam } from '@/lib/parts/kit/definition';
import { doubtAbout, formatValue } from '@/lib/units';

interface DoubtNoteProps {
  param: NumberParam;
  value: number;
  onChoose(value: number): void;
}

/** Asks about a value that looks like a slip, and offers what may have been meant. */
export function DoubtNote({ param, value, onChoose }: DoubtNoteProps): ReactNode {
  const doubt = value === param.default ? undefined : doubtAbout(value, param.unit);
  if (!doubt) return null;
  return (
    <p role="status" className="mb-2 text-xs text-warn">
      {doubt.question}
      <span className="flex gap-3">
        {doubt.meant.map((meant) => (
          <button
            key={meant}
            type="button"
            className="text-accent underline"
            onClick={() => onChoose(meant)}
          >
            Use {formatValue(meant, param.unit, 6)}
          </button>
        ))}
      </span>
    </p>
  );
}
