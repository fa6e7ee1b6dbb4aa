// npm run bench -- web FILE...: the page, opened from its file in Chromium, against the command on one thread.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { chromium, type Browser, type Page } from 'playwright-core';
import { measureExalign, printTable } from './measure.js';

const PAGE = new URL('../../dist/web/index.html', import.meta.url);
const RUNS = 3;
const FRAMES = 200;

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** From the click on "Align" until the result is painted. */
async function alignOn(page: Page, file: string): Promise<{ seconds: number; text: string }> {
  await page.goto(PAGE.href);
  await page.setInputFiles('#file', file);
  await page.waitForTimeout(500);
  const seconds = await page.evaluate(async () => {
    const started = performance.now();
    document.getElementById('align')!.click();
    const isOver = document.querySelector.bind(document, '#result:not([hidden]), #error:not([hidden])');
    while (!isOver()) await new Promise((resolve) => setTimeout(resolve, 10));
    await new Promise(requestAnimationFrame);
    return (performance.now() - started) / 1000;
  });
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return { seconds, text: readFileSync(await download.path(), 'utf8') };
}

/** Every frame shows other rows and columns. */
function framesPerSecond(page: Page): Promise<number> {
  return page.$eval(
    '.scroller',
    async (scroller, frames) => {
      scroller.scrollIntoView();
      const started = performance.now();
      for (let frame = 1; frame <= frames; frame++) {
        scroller.scrollTo((frame / frames) * scroller.scrollWidth, (frame / frames) * scroller.scrollHeight);
        await new Promise(requestAnimationFrame);
      }
      return (1000 * frames) / (performance.now() - started);
    },
    FRAMES,
  );
}

async function compare(browser: Browser, file: string): Promise<string[]> {
  const page = await browser.newPage({ offline: true });
  const [pageSeconds, commandSeconds]: number[][] = [[], []];
  let isSame = true;
  for (let run = 0; run < RUNS; run++) {
    const command = await measureExalign([file, '--threads', '1']);
    const { seconds, text } = await alignOn(page, file);
    commandSeconds.push(command.seconds);
    pageSeconds.push(seconds);
    isSame &&= text === command.stdout;
  }
  const scrolling = await framesPerSecond(page);
  await page.close();
  const [ofPage, ofCommand] = [median(pageSeconds), median(commandSeconds)];
  const figures = [ofCommand, ofPage, ofPage / ofCommand].map((figure) => figure.toFixed(2));
  return [basename(file), ...figures, isSame ? 'yes' : 'NO', scrolling.toFixed(0)];
}

export async function run(files: string[]): Promise<void> {
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  const rows = [['Family', 'Command s', 'Page s', 'Ratio', 'Same bytes', 'Frames a second']];
  try {
    for (const file of files.length > 0 ? files : ['data/opsins.fasta'])
      rows.push(await compare(browser, file));
  } finally {
    await browser.close();
  }
  printTable(rows);
}
