import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { browse } from '../helpers/browser.js';
import { exalign, ROOT } from '../helpers/cli.js';

export const PAGE = join(ROOT, 'dist/web/index.html');
export const GLOBINS = join(ROOT, 'data/globins.fasta');

/** From its file and with the network off, unless it has an address. */
export async function openPage(context, { url, ...options } = {}) {
  const opened = await browse(context, { offline: url === undefined, ...options });
  const { page } = opened;
  await page.goto(url ?? pathToFileURL(PAGE).href);
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const ending = () => page.locator('#verdict:visible, #error:visible').textContent({ timeout: 100_000 });
  const save = async (name = 'Download FASTA') => {
    const [download] = await Promise.all([page.waitForEvent('download'), press(name)]);
    const bytes = readFileSync(await download.path());
    return { name: download.suggestedFilename(), text: bytes.toString(), bytes };
  };
  const align = () => page.click('#align').then(ending);
  return { ...opened, box: page.getByLabel('Sequences'), press, ending, save, align };
}

/** What the command writes. */
export const output = async (args, options) => (await exalign([...args, '--threads', '1'], options)).stdout;
