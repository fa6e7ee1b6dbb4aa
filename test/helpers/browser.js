import { afterAll, onTestFinished } from 'vitest';
import { needCommand } from './needs.js';

/** A name that runs a script, or ends one, wherever it is taken for HTML. */
export const MARKUP = '<img/src=x/onerror=alert(1)>&amp;<!--<script></script>';

/** One for all the tests of a file. */
let browser;
afterAll(() => browser?.close());

/**
 * A page in Chromium, and a list that gathers its errors, its dialogs and its requests for other files.
 * Dialogs are answered with `dialogs.answer`.
 */
export async function browse(context, options) {
  const executablePath = needCommand(context, 'chromium');
  const { chromium } = await import('playwright-core');
  browser ??= await chromium.launch({ executablePath });
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.message));
  const dialogs = { answer: 'dismiss' };
  page.on('dialog', (dialog) => {
    troubles.push(dialog.message() || dialog.type());
    return dialog[dialogs.answer]();
  });
  page.on('console', (message) => /^(error|warning)$/.test(message.type()) && troubles.push(message.text()));
  page.on('request', (request) => {
    if (!request.isNavigationRequest() && !request.url().startsWith('blob:')) troubles.push(request.url());
  });
  return { page, troubles, dialogs, texts: (selector) => page.locator(selector).allTextContents() };
}
