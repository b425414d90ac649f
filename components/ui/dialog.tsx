import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  /** True for a dialog that is all content, such as a search box. */
  bare?: boolean;
  /** A Tailwind class that sets its width. */
  width?: string;
  onClose(): void;
  children: ReactNode;
}

/** A modal dialog, open for as long as it is mounted. */
export function Dialog({ title, bare, width = 'w-md', onClose, children }: Props): ReactNode {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 bg-black/25 dark:bg-black/55" />
        <Radix.Content
          aria-describedby={undefined}
          // The focus is not put back, since something that the dialog started may have taken it.
          onCloseAutoFocus={(event) => event.preventDefault()}
          className={`fixed top-[10vh] left-1/2 z-40 flex max-h-[82vh] max-w-[94vw] -translate-x-1/2 flex-col overflow-hidden rounded-xl border bg-raised shadow-2xl outline-none ${width}`}
        >
          <Radix.Title
            className={bare ? 'sr-only' : 'px-5 pt-4 pr-12 pb-3 text-[15px] font-semibold'}
          >
            {title}
          </Radix.Title>
          {bare ? (
            children
          ) : (
            <>
              <div className="overflow-auto px-5 pb-5">{children}</div>
              <Radix.Close
                aria-label="Close"
                className="absolute top-3 right-3 rounded-md p-1.5 text-muted hover:bg-hover"
              >
                <X size={16} aria-hidden />
              </Radix.Close>
            </>
          )}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
