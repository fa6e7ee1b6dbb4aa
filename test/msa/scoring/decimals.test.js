import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { align, score } from '#exalign/index';
import { scratch } from '../../helpers/cli.js';
import { needBiopython } from '../../helpers/needs.js';

const named = (...sequences) => sequences.map((letters, i) => ({ name: `s${i}`, letters }));

test("under Gonnet's matrix, the optimum is Biopython's", async (context) => {
  const pair = ['MKVLAEWQRSTHYFPLCCDENAG', 'GMKILSDWQTYFPMCDQNG'];
  const matrix = join(scratch(), 'gonnet');
  const script = `import sys
from Bio.Align import PairwiseAligner, substitution_matrices
matrix = substitution_matrices.load('GONNET1992')
open(sys.argv[1], 'w').write(str(matrix))
print(PairwiseAligner(substitution_matrix=matrix, open_gap_score=-6.5, extend_gap_score=-0.5).score(*sys.argv[2:]))`;
  const optimum = Number(execFileSync(needBiopython(context), ['-c', script, matrix, ...pair]));
  expect(readFileSync(matrix, 'utf8')).toContain('11.5');
  const scoring = { matrix, gapOpen: 6, gapExtend: 0.5, endGapOpen: 6, endGapExtend: 0.5 };
  const result = await align(named(...pair), scoring);
  expect(result).toMatchObject({ status: 'optimal', score: Number(optimum.toFixed(1)) });
  expect(result.scoring).toMatch(/^gonnet, gaps 6 \+ 0.5/);
  expect((await score(result.alignment, scoring)).score).toBe(result.score);
});

test('more decimals than fit are rounded, and the description says so', async () => {
  const matrix = join(scratch({ fine: 'A\nA 1.23456\n' }), 'fine');
  const result = await score(named('AA', 'AA'), { matrix, type: 'protein' });
  expect([result.score, result.scoring]).toEqual([
    2.46,
    expect.stringMatching(/^fine rounded to steps of 0.01,/),
  ]);
});
