import { THEME_KEY } from './theme-script';

type Theme = 'light' | 'dark';

const currentTheme = (): Theme =>
  document.documentElement.classList.contains('dark') ? 'dark' : 'light';

export function toggleTheme(): void {
  document.documentElement.classList.toggle('dark');
  try {
    localStorage.setItem(THEME_KEY, currentTheme());
  } catch {
    // With storage blocked, the choice lasts until the page is closed.
  }
}
