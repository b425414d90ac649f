import { useRef, useState, type ReactNode } from 'react';

/** Pixels. Lines never wrap, so a line's place follows from its number. */
const LINE = 20;
const PADDING = 8;
/** More than any screen shows. */
const NUMBERED_LINES = 120;

export interface LineMark {
  readonly line?: number;
  readonly severity: string;
  readonly message: string;
}

interface CodeFieldProps {
  label: string;
  text: string;
  marks: readonly LineMark[];
  onChange(text: string): void;
}

const colourOf = ({ severity }: LineMark): string =>
  severity === 'error' ? 'text-danger' : 'text-warn';

function selectLine(field: HTMLTextAreaElement, line: number): void {
  const lines = field.value.split('\n', line);
  const end = lines.join('\n').length;
  field.focus();
  field.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
  field.scrollTop = line * LINE - field.clientHeight / 2;
}

/** Plain text with numbered lines. Marks tint their lines, and are listed under the text. */
export function CodeField({ label, text, marks, onChange }: CodeFieldProps): ReactNode {
  const field = useRef<HTMLTextAreaElement>(null);
  const [scrolled, setScrolled] = useState(0);
  const first = Math.max(Math.floor((scrolled - PADDING) / LINE), 0);
  const end = text.split('\n', first + NUMBERED_LINES).length;
  const lines = Array.from({ length: Math.max(end - first, 0) }, (_, index) => first + index + 1);
  return (
    <div className="flex h-full flex-col bg-sheet">
      <div className="relative min-h-0 grow overflow-hidden font-mono text-[13px]/5">
        <div aria-hidden className="absolute inset-y-0 w-12 border-r bg-panel" />
        {lines.map((line) => {
          const mark = marks.find((each) => each.line === line);
          return (
            <div
              key={line}
              aria-hidden
              data-marked-line={mark && line}
              className={`absolute inset-x-0 ${mark ? `bg-current/12 font-bold ${colourOf(mark)}` : 'text-muted'}`}
              style={{ top: PADDING + (line - 1) * LINE - scrolled }}
            >
              <div className="w-10 text-right">{line}</div>
            </div>
          );
        })}
        <textarea
          ref={field}
          aria-label={label}
          aria-invalid={marks.some(({ severity }) => severity === 'error')}
          wrap="off"
          spellCheck={false}
          autoCapitalize="off"
          className="absolute inset-y-0 left-12 w-[calc(100%-3rem)] resize-none px-3 outline-none!"
          style={{ paddingBlock: PADDING }}
          value={text}
          onChange={(event) => onChange(event.target.value)}
          onScroll={(event) => setScrolled(event.currentTarget.scrollTop)}
        />
      </div>
      {marks.length > 0 && (
        <ul
          aria-label="Marked lines"
          className="max-h-24 shrink-0 overflow-y-auto border-t bg-panel"
        >
          {marks.map((mark, index) => (
            <li key={index}>
              <button
                type="button"
                className={`w-full px-3 py-0.5 text-left hover:bg-hover ${colourOf(mark)}`}
                onClick={() => mark.line && field.current && selectLine(field.current, mark.line)}
              >
                {mark.message}
              </button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
