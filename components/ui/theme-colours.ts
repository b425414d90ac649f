import { useSyncExternalStore } from 'react';

/** A colour token's value, for drawing on a canvas; `font` gives the page's font family. */
export type ThemeColours = (token: string) => string;

let current: { readonly name: string; readonly theme: ThemeColours } | undefined;

export function currentColours(): ThemeColours {
  const name = document.documentElement.className;
  if (current?.name === name) return current.theme;
  const known = new Map([['font', getComputedStyle(document.body).fontFamily]]);
  const theme: ThemeColours = (token) => {
    const value =
      known.get(token) ?? getComputedStyle(document.body).getPropertyValue(`--${token}`).trim();
    known.set(token, value);
    return value;
  };
  current = { name, theme };
  return theme;
}

function onThemeChange(listener: () => void): () => void {
  const observer = new MutationObserver(listener);
  observer.observe(document.documentElement, { attributeFilter: ['class'] });
  return () => observer.disconnect();
}

const unknown: ThemeColours = () => '';

/** A new function each time that the theme changes. */
export const useThemeColours = (): ThemeColours =>
  useSyncExternalStore(onThemeChange, currentColours, () => unknown);

export const faded = (colour: string, opacity: number): string =>
  `color-mix(in srgb, ${colour} ${Math.round(opacity * 100)}%, transparent)`;
