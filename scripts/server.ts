import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Serves the built editor on a free port for as long as `use` takes. */
export async function withServer(use: (address: string) => Promise<void>): Promise<void> {
  const server = spawn(process.execPath, ['dist/backlit.js', 'serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [said] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
    const address = /http:\S+/.exec(String(said))?.[0];
    if (!address) throw new Error('The editor did not start. Run `npm run build` first.');
    await use(address);
  } finally {
    server.kill();
  }
}
