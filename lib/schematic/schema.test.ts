import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { projectSchema } from './schema';

const PUBLISHED = new URL('../../project.schema.json', import.meta.url);

// After a change of format, `npx vitest run lib/schematic/schema --update` writes it anew.
test('the published JSON Schema is current', async () => {
  const { $schema, ...rest } = z.toJSONSchema(projectSchema, { io: 'input' });
  const schema = { $schema, title: 'Backlit project', ...rest };
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(PUBLISHED.pathname);
});

test('it takes the frozen file, and not one with a part that has no place', () => {
  const schema = z.fromJSONSchema(JSON.parse(readFileSync(PUBLISHED, 'utf8')));
  const frozen = new URL('testing/version-1.backlit.json', import.meta.url);
  const file = JSON.parse(readFileSync(frozen, 'utf8'));
  expect(schema.safeParse(file).success).toBe(true);
  delete file.parts.p2.x;
  expect(schema.safeParse(file).success).toBe(false);
});
