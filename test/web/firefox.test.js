import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../helpers/cli.js';
import { needCommand } from '../helpers/needs.js';
import { GLOBINS, output, PAGE } from './open-page.js';

/** Puppeteer turns most of Firefox's background services off. These stop the rest. */
const NO_NETWORK = {
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'dom.push.connection.enabled': false,
};

test("in Firefox the page, opened from its file, downloads the command's bytes", async (context) => {
  const executablePath = needCommand(context, 'firefox-esr');
  const folder = scratch();
  // Playwright drives only its own build of Firefox.
  const { launch } = await import('puppeteer-core');
  const browser = await launch({
    browser: 'firefox',
    executablePath,
    timeout: 100_000,
    extraPrefsFirefox: { ...NO_NETWORK, 'browser.download.folderList': 2, 'browser.download.dir': folder },
  });
  onTestFinished(() => browser.close());
  const [page] = await browser.pages();
  await page.goto(pathToFileURL(PAGE).href);
  await (await page.$('#file')).uploadFile(GLOBINS);
  await page.click('#align');
  const ending = await page.waitForSelector('#result:not([hidden]) #verdict, #error:not([hidden])');
  expect(await ending.evaluate(({ textContent }) => textContent)).toBe('Proven optimal');
  await page.click('#download');
  const downloaded = () => readFileSync(join(folder, 'globins-aligned.fasta'), 'utf8');
  await expect.poll(downloaded).toBe(await output([GLOBINS]));
});
