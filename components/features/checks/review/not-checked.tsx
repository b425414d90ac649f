import { CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';

export function NotChecked({ texts }: { texts: readonly string[] }): ReactNode {
  return (
    <section aria-label="Not checked" className="px-3 py-1.5">
      <h3 className="text-xs/6 font-medium">Not checked</h3>
      <ul className="text-muted">
        {texts.map((text) => (
          <li key={text} className="flex gap-2.5 py-0.5">
            <CircleHelp aria-hidden className="mt-0.5 size-3.5 shrink-0" />
            {text}
          </li>
        ))}
      </ul>
    </section>
  );
}
