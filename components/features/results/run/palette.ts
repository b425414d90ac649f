import { useSyncExternalStore } from 'react';

/** A colour token's value, for drawing on a canvas; `font` gives the page's font family. */
export type Palette = (token: string) => string;

let current: { readonly theme: string; readonly palette: Palette } | undefined;

export function currentPalette(): Palette {
  const theme = document.documentElement.className;
  if (current?.theme === theme) return current.palette;
  const known = new Map([['font', getComputedStyle(document.body).fontFamily]]);
  const palette: Palette = (token) => {
    const value =
      known.get(token) ?? getComputedStyle(document.body).getPropertyValue(`--${token}`).trim();
    known.set(token, value);
    return value;
  };
  current = { theme, palette };
  return palette;
}

function onThemeChange(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['class'] });
  return () => observer.disconnect();
}

const unknown: Palette = () => '';

/** A new function each time that the theme changes. */
export const usePalette = (): Palette =>
  useSyncExternalStore(onThemeChange, currentPalette, () => unknown);

export const faded = (colour: string, opacity: number): string =>
  `color-mix(in srgb, ${colour} ${Math.round(opacity * 100)}%, transparent)`;
