import { test as base, expect } from '@playwright/test';
import { Editor } from './editor';
import { Results } from './results';

export { expect };

/** Playwright's `test`, with `editor` and `results`. Any console error or uncaught exception fails it. */
export const test = base.extend<{ editor: Editor; results: Results; cleanConsole: void }>({
  cleanConsole: [
    async ({ context }, use) => {
      const errors: string[] = [];
      context.on('console', (message) => {
        if (message.type() === 'error')
          errors.push(`${message.text()} (${message.location().url})`);
      });
      context.on('weberror', (error) => errors.push(String(error.error().stack)));
      await use();
      expect(errors, 'errors in the console').toEqual([]);
    },
    { auto: true },
  ],
  editor: async ({ page }, use) => use(new Editor(page)),
  results: async ({ page }, use) => use(new Results(page)),
});
