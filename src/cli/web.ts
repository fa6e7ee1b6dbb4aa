import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../errors.js';
import { tell } from './exit.js';
import { parseWholeNumber } from './values.js';

const LOOPBACK = '127.0.0.1';
const MAX_PORT = 65535;

const HEADERS = {
  'Content-Type': 'text/html; charset=utf-8',
  // These two isolate the page, which lets its threads share memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

export function registerWeb(program: Command): void {
  program
    .command('web')
    .summary('align in a browser, on this computer')
    .description('Serve the page that aligns in a browser, to this computer only, until Ctrl-C.')
    .option('--port <n>', 'port to listen on (default: any free one)', parsePort)
    .option('--no-open', 'only print the address')
    .action(async ({ port = 0, open }: { port?: number; open: boolean }) => {
      const url = await servePage(port);
      process.stdout.write(`${url}\n`);
      tell({}, 'Open this address in a browser. Ctrl-C ends the server.');
      if (open && process.stdout.isTTY) openInBrowser(url);
    });
}

function parsePort(text: string): number {
  const port = parseWholeNumber(text);
  if (port > MAX_PORT) throw new InvalidArgumentError(`Give at most ${MAX_PORT}.`);
  return port;
}

async function servePage(port: number): Promise<string> {
  const page = readFileSync(new URL('../web/index.html', import.meta.url));
  const server = createServer(({ url = '' }, response) => {
    if (/^\/(index\.html)?(\?|$)/.test(url)) response.writeHead(200, HEADERS).end(page);
    else response.writeHead(404).end();
  });
  await new Promise<void>((resolve, reject) => {
    server.listen(port, LOOPBACK, resolve).on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const cause = code === 'EADDRINUSE' ? 'it is in use' : message;
      reject(new InputError(`cannot listen on port ${port}: ${cause}; choose another --port`));
    });
  });
  return `http://${LOOPBACK}:${(server.address() as { port: number }).port}/`;
}

/** Where there is no desktop, the printed address has to do. */
function openInBrowser(url: string): void {
  spawn(OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
