import {
  createContext,
  use,
  useEffect,
  useEffectEvent,
  useId,
  useState,
  type ComponentProps,
  type ReactNode,
} from 'react';
import { Input } from './input';

/** Applies an entry, or says why not. */
export type Commit<T> = (entry: T) => string | undefined | void;

export function FieldError({
  id,
  floating,
  children,
}: {
  id?: string;
  floating?: boolean;
  children: ReactNode;
}): ReactNode {
  const look = floating
    ? 'absolute top-full right-0 z-30 mt-1 w-60 rounded-md border border-danger bg-raised px-2 py-1 shadow-md'
    : 'col-span-full';
  return (
    <p id={id} role="alert" className={`text-xs whitespace-normal text-danger ${look}`}>
      {children}
    </p>
  );
}

/**
 * Says whether what the fields below it edit is still open. A field that goes away commits its
 * text, but not to whatever has replaced its subject.
 */
export const IsSubjectOpen = createContext<() => boolean>(() => true);

/** Tells the user of a refusal when its field has no place left to show it. */
export const ReportRefusal = createContext<(message: string) => void>(() => {});

export interface TextInputProps extends Omit<ComponentProps<'input'>, 'value'> {
  value: string;
  /** True in a toolbar, where a message has no row of its own. */
  floating?: boolean;
  onCommit: Commit<string>;
}

/** Commits on Enter or on leaving. A refused entry is explained, and the old value stays. */
export function TextInput({ value, floating, onCommit, ...rest }: TextInputProps): ReactNode {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const [problem, setProblem] = useState<string>();
  const isCurrent = use(IsSubjectOpen);
  const report = use(ReportRefusal);
  const commit = (leaving: boolean, hasRow = !floating): void => {
    if (draft === undefined) return;
    const refusal = (draft !== value && onCommit(draft)) || undefined;
    const isUnseen = leaving && !hasRow;
    setProblem(isUnseen ? undefined : refusal);
    if (isUnseen && refusal) report(`${refusal} The old value is kept.`);
    if (leaving || !refusal) setDraft(undefined);
  };
  // A click on another part takes the field away before it can lose the focus.
  const onUnmount = useEffectEvent(() => {
    if (isCurrent()) commit(true, false);
  });
  useEffect(() => () => onUnmount(), []);
  return (
    <div className={floating ? 'relative' : 'contents'}>
      <Input
        value={draft ?? value}
        data-committed={draft === undefined || undefined}
        aria-invalid={problem !== undefined && draft !== undefined}
        aria-describedby={problem && id}
        onChange={(event) => {
          setDraft(event.target.value);
          setProblem(undefined);
        }}
        onFocus={(event) => event.target.select()}
        onBlur={() => commit(true)}
        onKeyDown={(event) => {
          if (event.key === 'Enter') commit(false);
          if (event.key !== 'Escape') return;
          if (draft === undefined) event.currentTarget.blur();
          setDraft(undefined);
          setProblem(undefined);
        }}
        {...rest}
      />
      {problem && (
        <FieldError id={id} floating={floating}>
          {problem}
        </FieldError>
      )}
    </div>
  );
}

interface RowProps {
  label: string;
  /** Small print under the label. */
  note?: ReactNode;
  /** True for free text, which gets a line of its own. */
  wide?: boolean;
  /** Given the id for its input. */
  children(id: string): ReactNode;
}

export function Row({ label, note, wide, children }: RowProps): ReactNode {
  const id = useId();
  return (
    <div
      className={`grid items-center gap-x-2 gap-y-0.5 py-0.75 ${wide ? '' : 'grid-cols-[1fr_minmax(0,39%)]'}`}
    >
      <div className="min-w-0 leading-4">
        <label htmlFor={id}>{label.replace(/(?<=\d) /g, '\u00A0')}</label>
        {note && <div className="text-[11px] text-muted">{note}</div>}
      </div>
      {children(id)}
    </div>
  );
}

/** A control with its label before it, for a row of them. */
export function Labelled({ text, children }: { text: string; children: ReactNode }): ReactNode {
  return (
    <label className="flex items-center gap-1.5 whitespace-nowrap">
      <span className="text-muted">{text}</span>
      {children}
    </label>
  );
}

interface CheckFieldProps {
  text: string;
  checked: boolean;
  onChange(checked: boolean): void;
}

export function CheckField({ text, checked, onChange }: CheckFieldProps): ReactNode {
  return (
    <Labelled text={text}>
      <input
        type="checkbox"
        checked={checked}
        onChange={({ target }) => onChange(target.checked)}
      />
    </Labelled>
  );
}
