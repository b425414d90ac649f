import type { ReactNode } from 'react';

const isApple = (): boolean => /Mac|iPhone|iPad/.test(navigator.userAgent);

const NAMES: Record<string, string> = { Escape: 'Esc', Delete: 'Del', ' ': 'Space' };

/** `Mod+Z` as this keyboard has it. */
export const keysText = (keys: string): string =>
  keys
    .split(/\+(?=.)/)
    .map((key) => (key === 'Mod' ? (isApple() ? '⌘' : 'Ctrl') : (NAMES[key] ?? key)))
    .join('+');

export function Keys({ keys }: { keys: string }): ReactNode {
  return (
    <kbd className="rounded border bg-panel px-1.5 font-sans text-[11px] leading-4 whitespace-nowrap text-muted">
      {keysText(keys)}
    </kbd>
  );
}
