import { readFile } from 'node:fs/promises';
import { expect, type Locator, type Page } from '@playwright/test';
import type { Position, Schematic } from '../../lib/schematic/document';
import { readProject, writeProject } from '../../lib/schematic/file';
import { contains } from '../../lib/schematic/plane';

/** Works the editor as a user does: with the mouse and keys, reading only what the page shows. */
export class Editor {
  readonly sheet: Locator;

  constructor(readonly page: Page) {
    this.sheet = page.getByTestId('sheet');
    // Playwright catches file choosers only some time after the first listener is added.
    page.on('filechooser', () => {});
  }

  /** The first visit, which shows the MP4658 example. */
  async open(): Promise<void> {
    await this.page.goto('./');
    await this.sheet.waitFor();
  }

  async openBlank(): Promise<void> {
    await this.open();
    await this.command('New project');
    await expect(this.sheet.locator('[data-part]')).toHaveCount(0);
  }

  async openFile(content: Schematic | Buffer, name = 'test.backlit.json'): Promise<void> {
    const chooser = this.page.waitForEvent('filechooser');
    await this.page.keyboard.press('ControlOrMeta+o');
    const buffer = Buffer.isBuffer(content) ? content : Buffer.from(writeProject(content));
    await (await chooser).setFiles({ name, mimeType: 'application/json', buffer });
  }

  /** Visits the page and opens a project. */
  async openWith(project: Schematic): Promise<void> {
    await this.open();
    await this.openFile(project);
    await expect(this.page.getByTestId('project-title')).toHaveText(project.title, {
      timeout: 60_000,
    });
  }

  /** Saves the project, and reads the file. */
  async saved(): Promise<Schematic> {
    const download = this.page.waitForEvent('download');
    await this.page.keyboard.press('ControlOrMeta+s');
    return readProject(await readFile(await (await download).path(), 'utf8'));
  }

  /** Opens a search dialog with a key, and takes its best match. */
  async choose(key: string, text: string): Promise<void> {
    await this.page.keyboard.press(key);
    const box = this.page.getByRole('dialog').getByRole('combobox');
    await box.fill(text);
    const label = await box.getAttribute('placeholder');
    await box.press('Enter');
    await expect(this.page.getByPlaceholder(label!)).toBeHidden();
  }

  command(title: string): Promise<void> {
    return this.choose('ControlOrMeta+k', title);
  }

  /** By its reference, or for a ground or a label by its net's name. */
  part(name: string): Locator {
    return this.sheet.locator(`[data-part="${name}"]`);
  }

  /** Where a point of the sheet is on the screen. */
  async screen(point: Position): Promise<Position> {
    return this.page.getByTestId('wires').evaluate((layer: SVGSVGElement, { x, y }) => {
      const at = new DOMPoint(x, y).matrixTransform(layer.getScreenCTM()!);
      return { x: at.x, y: at.y };
    }, point);
  }

  /** The place on the sheet of a pin's handle (`R1.2`) or of a part's middle (`R1`). A point is itself. */
  async locate(target: string | Position): Promise<Position> {
    if (typeof target !== 'string') return target;
    const [name, pin] = target.split('.');
    return this.part(name)
      .last()
      .evaluate((symbol: SVGGElement, pin) => {
        if (!pin) {
          const [x, y] = JSON.parse(symbol.dataset.middle!);
          return { x, y };
        }
        const node = symbol.closest('.react-flow__node')!;
        const handle = node.querySelector(`[data-handleid="${CSS.escape(pin)}"]`)!;
        const onScreen = DOMPoint.fromPoint(handle.getBoundingClientRect());
        const at = onScreen.matrixTransform(symbol.getScreenCTM()!.inverse());
        // The way back from the screen is not exact. Adding zero turns -0 into 0.
        const [x, y] = [at.x, at.y].map((value) => Math.round(value * 10) / 10 + 0);
        return { x, y };
      }, pin);
  }

  async hover(target: string | Position, steps = 1): Promise<void> {
    const { x, y } = await this.screen(await this.locate(target));
    await this.page.mouse.move(x, y, { steps });
  }

  async click(target: string | Position, button: 'left' | 'right' = 'left'): Promise<void> {
    const { x, y } = await this.screen(await this.locate(target));
    const sheet = (await this.sheet.boundingBox())!;
    expect(contains(sheet, { x, y }), `${JSON.stringify(target)} is in view`).toBe(true);
    await this.page.mouse.click(x, y, { button });
  }

  async drag(from: string | Position, to: string | Position): Promise<void> {
    const end = await this.locate(to);
    await this.hover(from);
    await this.page.mouse.down();
    await this.hover(end, 4);
    await this.page.mouse.up();
  }

  /** Adds a part by name, pressing `keys` (R, X, Y) while it hangs on the pointer. */
  async place(name: string, at: string | Position, keys = ''): Promise<void> {
    const point = await this.locate(at);
    await this.hover(point);
    await this.choose('a', name);
    for (const key of keys) await this.page.keyboard.press(key);
    await this.click(point);
  }

  /** Clicks each pin or point in turn, with the wire tool. */
  async wire(...stops: (string | Position)[]): Promise<void> {
    await this.hover(stops[0]);
    await this.page.keyboard.press('w');
    for (const stop of stops) await this.click(stop);
    await this.page.keyboard.press('Escape');
  }

  /** Types a part's main value on the sheet. */
  async setValue(name: string, value: string): Promise<void> {
    await this.click(name);
    await this.page.keyboard.press('v');
    await this.type(value);
  }

  /** Fills the field that is open on the sheet, and any that follow it. */
  async type(...texts: string[]): Promise<void> {
    const field = this.page.getByTestId('sheet-field');
    for (const text of texts) {
      await expect(field).toBeFocused();
      await this.page.keyboard.type(text);
      await this.page.keyboard.press('Enter');
    }
    await expect(field).toBeHidden();
  }
}
