import { charged, charger } from './support/circuits';
import { expectNear } from './support/results';
import { expect, test } from './support/test';

test('a run says which engine it used, and another can be chosen for one project', async ({
  editor,
  results,
  page,
}) => {
  const audit = page.getByTestId('run-audit');
  const engine = page.getByRole('combobox', { name: 'Engine' });
  await editor.openWith(charger());
  await results.show('Problems');
  await expect(audit).toHaveText(
    /^The run used the piecewise-linear engine\. .* unaccounted for\.$/,
  );

  await engine.selectOption('Newton');
  await expect(audit).toContainText("The run used Newton's engine. It was chosen by hand.");
  await results.settled();
  await expectNear(() => results.value('OUT'), charged(10e-3));

  await editor.openFile(charger({ title: 'Another' }));
  await expect(engine).toHaveValue('');
  await expect(audit).toContainText('the piecewise-linear engine');
});
