import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request, type IncomingMessage, type RequestOptions } from 'node:http';
import { text } from 'node:stream/consumers';
import { beforeAll, describe, expect, test } from 'vitest';
import { sandbox } from '../testing/sandbox';

const { backlit, write, program } = sandbox();

test('it says so if the editor has not been built', () => {
  expect(backlit('serve', '--port', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('npm run build'),
  });
});

describe('a running server', () => {
  let port = '';

  beforeAll(async () => {
    write('out/index.html', 'the editor');
    write('out/app.js', 'the script');
    write('out-of-bounds.txt', 'private');
    const server = spawn(process.execPath, [program, 'serve', '--port', '0']);
    const [line] = await once(server.stdout, 'data');
    port = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(line))![1];
    return () => void server.kill();
  });

  async function get(path: string, options: RequestOptions = {}) {
    const sent = request({ host: '127.0.0.1', port, path, ...options }).end();
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    return {
      status: response.statusCode,
      type: response.headers['content-type'],
      body: await text(response),
    };
  }

  test("hands out the app's files", async () => {
    expect(await get('/?x=1')).toMatchObject({ status: 200, body: 'the editor' });
    expect(await get('/app.js')).toMatchObject({ status: 200, type: 'text/javascript' });
  });

  test.each([
    '/../package.json',
    '/%2e%2e/package.json',
    '/..%2fpackage.json',
    '/../out-of-bounds.txt',
    '/%00',
    '/%',
  ])('has nothing at %s', async (path) => expect((await get(path)).status).toBe(404));

  test('survives a backward range, and takes nothing in', async () => {
    expect((await get('/app.js', { headers: { range: 'bytes=5-2' } })).body).toBe('the script');
    expect((await get('/', { method: 'POST' })).status).toBe(405);
  });

  test('a second one on its port is refused', () => {
    expect(backlit('serve', '--port', port)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in use'),
    });
  });
});

test('a port must be a port', () => expect(backlit('serve', '--port', '70000').status).toBe(2));
