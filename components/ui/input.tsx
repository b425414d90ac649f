import type { ComponentProps, ReactNode } from 'react';

const FIELD =
  'h-7 min-w-0 rounded-md border bg-raised px-2 text-ink placeholder:text-muted disabled:opacity-50 aria-invalid:border-danger aria-invalid:outline-danger';

export function Input({ className = '', ...rest }: ComponentProps<'input'>): ReactNode {
  return (
    <input autoComplete="off" spellCheck={false} className={`${FIELD} ${className}`} {...rest} />
  );
}

/** A choice whose value is also its text, or one that has a text of its own. */
type Option<Value> = Value | { readonly value: Value; readonly label: string };

export interface SelectProps<Value> extends Omit<ComponentProps<'select'>, 'value' | 'children'> {
  value: Value;
  options: readonly Option<Value>[];
  onChoose(value: Value): void;
}

export function Select<Value extends string | number | undefined>({
  value,
  options,
  onChoose,
  className = '',
  ...rest
}: SelectProps<Value>): ReactNode {
  const choices = options.map((option) =>
    typeof option === 'object' ? option : { value: option, label: option },
  );
  return (
    <select
      className={`${FIELD} ${className}`}
      value={value ?? ''}
      onChange={({ target }) => onChoose(choices[target.selectedIndex].value)}
      {...rest}
    >
      {choices.map((choice, index) => (
        <option key={index} value={choice.value ?? ''}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}
