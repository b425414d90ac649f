import type { ReactNode } from 'react';

const TONES = {
  plain: 'bg-hover text-ink',
  warn: 'bg-warn text-panel',
  danger: 'bg-danger text-panel',
};

/** The number after a panel's title. */
export function Count({
  count,
  tone = 'plain',
}: {
  count: number;
  tone?: keyof typeof TONES;
}): ReactNode {
  return (
    count > 0 && (
      <span
        className={`min-w-4 rounded-full px-1 text-center text-[11px]/4 font-semibold tabular-nums ${TONES[tone]}`}
      >
        {count}
      </span>
    )
  );
}

/** What a panel says while it has nothing to list. */
export function Empty({ children }: { children: ReactNode }): ReactNode {
  return <p className="mx-auto max-w-xl px-4 py-6 text-center text-muted">{children}</p>;
}

export const LIST_ROW =
  'flex w-full items-baseline gap-2.5 border-b px-3 py-1 text-left hover:bg-hover aria-[current=true]:bg-accent-soft';

/** Why a panel's work ended with no result. */
export function Failure({ children }: { children: ReactNode }): ReactNode {
  return (
    <p role="alert" className="px-3 py-2 text-danger">
      {children}
    </p>
  );
}

/** Ends a list that was cut short after `shown` of its `total` rows. */
export function NotListed({ shown, total }: { shown: number; total: number }): ReactNode {
  return total > shown && <Empty>{total - shown} more are not listed.</Empty>;
}
