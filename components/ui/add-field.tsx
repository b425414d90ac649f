import { useId, useState, type ComponentProps, type ReactNode } from 'react';
import { FieldError } from './field';
import { Input } from './input';

interface AddFieldProps extends ComponentProps<'input'> {
  label: string;
  /** Adds the entry, or says why not. */
  onAdd(text: string): string | undefined;
}

/** Adds to a list on Enter, and is then empty again. */
export function AddField({ label, onAdd, ...rest }: AddFieldProps): ReactNode {
  const errorId = useId();
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string>();
  return (
    <form
      className="relative"
      onSubmit={(event) => {
        event.preventDefault();
        const refusal = text.trim() === '' ? undefined : onAdd(text.trim());
        setProblem(refusal);
        if (refusal === undefined) setText('');
      }}
    >
      <Input
        aria-label={label}
        aria-invalid={problem !== undefined}
        aria-describedby={problem && errorId}
        className="w-full text-xs"
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          setProblem(undefined);
        }}
        onBlur={() => setProblem(undefined)}
        onKeyDown={(event) => event.key === 'Escape' && event.currentTarget.blur()}
        {...rest}
      />
      {problem && (
        <FieldError id={errorId} floating>
          {problem}
        </FieldError>
      )}
    </form>
  );
}
