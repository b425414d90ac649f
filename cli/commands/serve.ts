import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import sirv from 'sirv';
import { BAD_INPUT, Failure } from '../shared/failure';
import { readWholeNumber } from '../shared/options';
import { printError, printLine } from '../shared/print';

const HOST = '127.0.0.1';
/** A browser keeps projects by address, so the port stays the same whenever it can. */
const USUAL_PORT = 4658;
const ANY_PORT = 0;

/** This code runs from dist/chunks/. */
const APP = new URL('../../out/', import.meta.url);

function appServer(): Server {
  // With `dev`, files are looked up on each request, so a rebuild does not break a running server.
  const sendFile = sirv(fileURLToPath(APP), { dev: true, etag: true });
  return createServer((request, response) => {
    response.setHeader('X-Content-Type-Options', 'nosniff');
    // The app needs no ranges, and sirv throws on a backward one.
    delete request.headers.range;
    if (request.method !== 'GET' && request.method !== 'HEAD')
      response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else
      sendFile(
        request,
        response,
        () => void response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found\n'),
      );
  });
}

const listen = (server: Server, port: number): Promise<NodeJS.ErrnoException | undefined> =>
  new Promise((resolve) =>
    server.once('error', resolve).listen(port, HOST, () => resolve(undefined)),
  );

function openBrowser(address: string): void {
  const opener =
    process.platform === 'darwin' ? 'open' : process.platform === 'win32' ? 'explorer' : 'xdg-open';
  spawn(opener, [address], { stdio: 'ignore', detached: true })
    .on('error', () =>
      printError('warning: No browser could be started. Open the address yourself.'),
    )
    .unref();
}

async function serve({ port, open }: { port?: number; open?: boolean }): Promise<void> {
  if (!existsSync(new URL('index.html', APP)))
    throw new Failure(BAD_INPUT, 'The editor has not been built. Run "npm run build".');
  const server = appServer();
  let error = await listen(server, port ?? USUAL_PORT);
  if (error?.code === 'EADDRINUSE' && port === undefined) {
    printError(
      `warning: Port ${USUAL_PORT} is in use. Projects that the browser saved there do not show on another port.`,
    );
    error = await listen(server, ANY_PORT);
  }
  if (error) {
    const reason = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
    throw new Failure(
      BAD_INPUT,
      `Cannot serve on port ${port ?? USUAL_PORT}: ${reason}. Choose another with --port.`,
    );
  }
  const address = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
  printLine(`Backlit is at ${address}`);
  if (open) openBrowser(address);
}

export const command = new Command('serve')
  .description(`serve the editor on ${HOST}`)
  .option(
    '--port <number>',
    `0 takes any free port (default: ${USUAL_PORT})`,
    readWholeNumber(0, 65535),
  )
  .option('--open', 'open it in the browser')
  .action(serve);
