import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { align, formatAlignment, parseSequences } from 'exalign';
import { exalign, scratch } from '../helpers/cli.js';
import { SMALL_FAMILY } from './families.js';

test("-o with .svg writes the library's figure, also of a given alignment", async () => {
  const { alignment, confidence } = await align(parseSequences(SMALL_FAMILY), { confidence: true });
  const cwd = scratch({ 'in.fa': SMALL_FAMILY, 'aligned.fa': formatAlignment(alignment) });
  const figure = formatAlignment(alignment, { format: 'svg', confidence, columns: [2, 6] });
  for (const command of [['in.fa'], ['score', 'aligned.fa']]) {
    const name = `${command[0]}.SVG`;
    expect(await exalign([...command, '-o', name, '--columns', '2-6'], { cwd })).toMatchObject({ status: 0 });
    expect(readFileSync(join(cwd, name), 'utf8')).toBe(figure);
  }
});

test('a figure of added sequences has its confidence', async () => {
  const cwd = scratch({ new: '>n\nMKVHLAEWQ\n', given: '>a\nMKV-LAEWQ\n>b\nMKVHLAEWE\n' });
  const { stdout } = await exalign(['add', 'new', '--to', 'given', '-f', 'svg'], { cwd });
  expect(stdout).toContain('>confidence</text>');
});

test.each([
  ['missing.fa -o figure.pdf', /cannot write figure.pdf as PDF; .* \.svg/],
  ['add missing.fa --to missing.fa -o out.maf.gz', /as MAF; .* -f/],
  ['missing.fa --report report.png', /as PNG; a report is HTML/],
  ['missing.fa -o out.fa --columns 1-5', /--columns .* \.svg/],
  ['missing.fa -o out.svg --columns 5-1', /such as 21-80/],
  ['in.fa -o out.svg --columns 500-600', /cannot draw columns 500-600: the alignment has \d+/],
])('%s is refused', async (line, message) => {
  const cwd = scratch({ 'in.fa': SMALL_FAMILY });
  expect(await exalign(line.split(' '), { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(cwd)).toEqual(['in.fa']);
});
