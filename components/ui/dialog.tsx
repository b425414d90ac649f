import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';

interface Props {
  title: string;
  /** True for a dialog that is all content, such as a search box. */
  bare?: boolean;
  /** True if each entry takes effect as it is typed, so that closing loses nothing. */
  live?: boolean;
  /** A Tailwind class that sets its width. */
  width?: string;
  onClose(): void;
  children: ReactNode;
}

const TEXT_FIELDS = ':is(input, textarea, [contenteditable]):read-write';

/**
 * A modal dialog, open for as long as it is mounted. One with fields to type in ignores a click
 * outside it, and has the browser ask before the page is left.
 */
export function Dialog({ title, bare, live, width = 'w-md', onClose, children }: Props): ReactNode {
  const content = useRef<HTMLDivElement>(null);
  const guardText = (event: Event): void => {
    if (!bare && !live && content.current?.querySelector(TEXT_FIELDS)) event.preventDefault();
  };
  const onLeave = useEffectEvent(guardText);
  useEffect(() => {
    const stop = new AbortController();
    window.addEventListener('beforeunload', (event) => onLeave(event), { signal: stop.signal });
    return () => stop.abort();
  }, []);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay
          className="fixed inset-0 z-40 bg-black/25 dark:bg-black/55"
          // The focus stays in the dialog, or keys would act on the sheet behind it.
          onMouseDown={(event) => event.preventDefault()}
        />
        <Radix.Content
          ref={content}
          onInteractOutside={guardText}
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
