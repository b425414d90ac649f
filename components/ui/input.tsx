import type { ComponentProps, ReactNode } from 'react';

const FIELD =
  'h-7 min-w-0 rounded-md border bg-raised px-2 text-ink placeholder:text-muted disabled:opacity-50 aria-invalid:border-danger aria-invalid:outline-danger';

export function Input({ className = '', ...rest }: ComponentProps<'input'>): ReactNode {
  return (
    <input autoComplete="off" spellCheck={false} className={`${FIELD} ${className}`} {...rest} />
  );
}

export function Select({ className = '', ...rest }: ComponentProps<'select'>): ReactNode {
  return <select className={`${FIELD} ${className}`} {...rest} />;
}
