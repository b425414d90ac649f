import { expectNothingSerious } from './support/axe';
import { expectNear } from './support/results';
import { expect, test } from './support/test';

test('a string that is broken in the example goes dark, and an event says why', async ({
  editor,
  results,
  page,
}) => {
  const glowOf = async (ref: string) => {
    const { x, y } = await editor.locate(ref);
    return results.paintAt(await editor.screen({ x: x - 12, y }), 2);
  };
  await editor.open();
  await results.settled();
  for (const ref of ['DS1', 'DS2', 'DS3', 'DS4'])
    await expectNear(() => results.value(ref), 16000 / 200e3, 0.015);
  await expect(results.live).toContainText(/U1: LED loop, \d+ °C/);
  expect(await glowOf('DS2')).toBeGreaterThan(0.1);

  await editor.click('DS2', 'right');
  await results.choose('Open at 150 ms');
  await results.settled();
  await expect.poll(() => results.value('DS2')).toBe(0);
  await expect.poll(() => glowOf('DS2')).toBe(0);
  await expectNear(() => results.value('DS1'), 16000 / 200e3, 0.015);

  await results.show('Events');
  const event = page.getByRole('button', { name: /led-open/ });
  await expect(event).toContainText(/U1: OVP rose above 2.4 V and LED2 was below .*, so string 2/);
  await event.click();
  await expect(page.getByTestId('cursor-time')).toHaveText(/^15\d(\.\d)? ms$/);
  await expect(results.live).toContainText(/At 15\d[\d.]* ms;\s+U1: String marked off/);
  // R4 and R5 divide the rail by 19.2.
  await expectNear(() => results.value('VLED'), 2.4 * 19.2, 0.02);
  await expect(page.getByText(/^Means over the 500 µs after 15/)).toBeVisible();

  for (const theme of [/dark/, /^(?!.*dark)/]) {
    await page.getByRole('button', { name: 'Switch between light and dark' }).click();
    await expect(page.locator('html')).toHaveClass(theme);
    for (const [panel, part] of Object.entries({
      Scope: 'U1',
      Events: 'DS1',
      Faults: 'T1',
      Measurements: 'R2',
      Problems: 'V2',
    })) {
      await results.show(panel);
      await editor.click(part);
      await expectNothingSerious(page, '#sidebar, [aria-label=Results], header');
    }
  }
});

test('strings that are dimmed to a half show half their current', async ({ editor, results }) => {
  await editor.open();
  await results.enter('Dimming V2', '0.5');
  await results.settled();
  await expectNear(() => results.value('DS1'), (0.5 * 16000) / 200e3, 0.02);
});

test('an InnoMux’s pulses are shaded by output once the scope is close enough', async ({
  editor,
  results,
  page,
}) => {
  await editor.open();
  await editor.command('Example: IMX102U');
  await results.enter('Stop time', '60m');
  await results.settled();
  await expect(page.getByTestId('pulse-key')).toBeHidden();
  await results.zoom(0.9, 0.92);
  await expect(page.getByTestId('pulse-key')).toContainText(/CV1.*LED/);
  for (const output of ['CV1', 'LED']) {
    const box = page.getByRole('checkbox', { name: `Show v(V${output})` });
    const [trace] = /--trace-\d/.exec((await box.getAttribute('style'))!)!;
    const shade = page.getByTestId('pulse-key').getByText(output);
    await expect(shade).toHaveAttribute('style', new RegExp(trace));
  }
});
