import { ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';

export function Heading({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <header className="px-3 pt-2.5 pb-1.5">
      <h2 className="text-sm font-semibold wrap-anywhere">{title}</h2>
      {children && <p className="text-xs text-muted">{children}</p>}
    </header>
  );
}

/** Sections stay as the user left them from one part to the next. */
const openByTitle = new Map<string, boolean>();

interface SectionProps {
  title: string;
  folded?: boolean;
  children: ReactNode;
}

export function Section({ title, folded = false, children }: SectionProps): ReactNode {
  const [open, setOpen] = useState(openByTitle.get(title) ?? !folded);
  const toggle = (): void => {
    openByTitle.set(title, !open);
    setOpen(!open);
  };
  return (
    <section aria-label={title} className="border-t">
      <h3>
        <button
          type="button"
          aria-expanded={open}
          className="flex min-h-8 w-full items-center gap-1 px-2 text-left text-xs font-semibold hover:bg-hover"
          onClick={toggle}
        >
          <ChevronRight
            size={14}
            className={`shrink-0 text-muted ${open ? 'rotate-90' : ''}`}
            aria-hidden
          />
          {title}
        </button>
      </h3>
      {open && <div className="px-3 pb-2.5">{children}</div>}
    </section>
  );
}
