// npm run bench -- [SUITE] [options]: runs scripts/bench/SUITE.ts. Without a name it runs `proofs`.
interface Suite {
  run(args: string[]): Promise<void>;
}

const SUITES = [
  'proofs',
  'threads',
  'reach',
  'kernels',
  'cluster',
  'frontier',
  'accuracy',
  'certificates',
  'evolution',
  'folders',
  'confidence',
  'scaling',
  'memory',
  'overhead',
  'fragments',
  'genomes',
  'search',
  'web',
  'genes',
];

const args = process.argv.slice(2);
const name = args.length > 0 && !args[0].startsWith('-') ? args.shift()! : SUITES[0];
if (SUITES.includes(name)) {
  const suite = (await import(`./bench/${name}.js`)) as Suite;
  await suite.run(args);
} else {
  console.error(`No benchmark is named "${name}". Choose from: ${SUITES.join(', ')}.`);
  process.exitCode = 2;
}

export {};
