import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function rulesBrokenBy(file: string, code: string): Promise<(string | null)[]> {
  const [{ messages }] = await eslint.lintText(code, { filePath: `components/${file}` });
  return messages.map(({ ruleId }) => ruleId);
}

test.each([
  ['ui/a.ts', "import '@/lib/units';"],
  ['ui/a.ts', "import '../state/editor';"],
  ['state/run/a.ts', "import '../../features/sheet/start';"],
  ['features/bom/a.ts', "import '@/components/features/deck/deck-editor';"],
  ['features/bom/a.ts', "export type { A } from '../deck/deck-editor';"],
  ['features/sheet/canvas/a.ts', "void import('../../../shell/registry');"],
])('%s may not %s', async (file, code) => {
  expect(await rulesBrokenBy(file, code)).toEqual(['layers/imports-from']);
});

test.each([
  ['state/a.ts', "import '../ui/download';"],
  ['features/sheet/canvas/a.ts', "import '../gestures/gesture';"],
  ['features/bom/a.ts', "import '@/lib/units';"],
  ['shell/a.ts', "import '@/components/features/bom/bom-panel';"],
])('%s may %s', async (file, code) => {
  expect(await rulesBrokenBy(file, code)).toEqual([]);
});

test.each([
  ['JSX in state', 'state/a.tsx', 'export const a = <p />;'],
  ['a subscription on import', 'features/bom/a.ts', 'useEditor.subscribe(() => {});'],
  ['state in a variable of a module', 'features/bom/a.ts', 'export let asked = 0; asked++;'],
  ['a store that no project resets', 'features/bom/a.ts', "export { create } from 'zustand';"],
])('the linter refuses %s', async (_, file, code) => {
  expect(await rulesBrokenBy(file, code)).toEqual([expect.stringMatching(/^no-restricted-/)]);
});
