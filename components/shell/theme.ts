import { useSyncExternalStore } from 'react';
import { THEME_KEY } from './theme-script';

export type Theme = 'light' | 'dark';

const currentTheme = (): Theme =>
  document.documentElement.classList.contains('dark') ? 'dark' : 'light';

function watchTheme(changed: () => void): () => void {
  const observer = new MutationObserver(changed);
  observer.observe(document.documentElement, { attributeFilter: ['class'] });
  return () => observer.disconnect();
}

/** For whatever paints on a canvas, which CSS cannot recolour. */
export const useTheme = (): Theme => useSyncExternalStore(watchTheme, currentTheme);

export function toggleTheme(): void {
  document.documentElement.classList.toggle('dark');
  try {
    localStorage.setItem(THEME_KEY, currentTheme());
  } catch {
    // With storage blocked, the choice lasts until the page is closed.
  }
}
