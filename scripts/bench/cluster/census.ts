// What a search asks of the queue, counted on a real one. It takes CPU times, from Linux's /proc.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { Cluster } from '#exalign/cluster/cluster';
import { executorOn } from '#exalign/cluster/executor';
import { parseBoard } from '#exalign/domains/tiles/board';
import { align, readSequences } from '#exalign/index';
import type { ExecutorFactory } from '#exalign/search/execution/executor';
import { search } from '#exalign/search/search';
import { printTable, SHARED } from '../measure.js';
import type { Rig } from './rig.js';

const FAMILY = join(SHARED, 'data/ref1/in/1sbp');
const MILLISECONDS_PER_TICK = 10;

type Search = (onQueue: {
  executor: ExecutorFactory;
  workDirs: string[];
}) => Promise<{ expanded: number; bytesWritten: number; layers?: unknown[] }>;

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

function cpuMilliseconds({ pid }: { pid?: number }): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * MILLISECONDS_PER_TICK;
}

class Census {
  /** The tasks of one step share their signal, and all end before the next step starts. */
  readonly tasksOfSteps = new Map<AbortSignal, number>();
  messageBytes = 0;
  files = 0;

  constructor(private readonly onFirstTask: () => void) {}

  watch(open: ExecutorFactory): ExecutorFactory {
    return async (job) => {
      const executor = await open(job);
      const run = executor.run.bind(executor);
      executor.run = async (task, step) => {
        if (this.tasksOfSteps.size === 0) this.onFirstTask();
        this.tasksOfSteps.set(step, (this.tasksOfSteps.get(step) ?? 0) + 1);
        const result = await run(task, step);
        this.messageBytes += serialize([task, result]).length;
        this.files += result.written.length;
        return result;
      };
      return executor;
    };
  }
}

async function figuresOf(rig: Rig, runSearch: Search): Promise<Record<string, string | number>> {
  const cpuNow = (): number[] =>
    [rig.workers, [process], [rig.redis]].map((each) => sum(each.map(cpuMilliseconds)));
  let cpuBefore = cpuNow();
  const census = new Census(() => (cpuBefore = cpuNow()));
  const cluster = await Cluster.open(rig.url, [rig.workDir], console.error);
  const executor = census.watch(await executorOn(cluster));
  const { expanded, bytesWritten, layers } = await runSearch({ executor, workDirs: [rig.workDir] }).finally(
    () => cluster.close(),
  );
  const steps = [...census.tasksOfSteps.values()];
  const tasks = sum(steps);
  const [workerCpu, runCpu, redisCpu] = cpuNow().map((cpu, index) => (cpu - cpuBefore[index]) / tasks);
  const speedUp = (workers: number): string =>
    (tasks / sum(steps.map((count) => Math.ceil(count / workers)))).toFixed(1);
  return {
    'Nodes expanded': expanded,
    'Bytes written per node expanded': (bytesWritten / expanded).toFixed(0),
    Tasks: tasks,
    'Tasks per layer': layers ? (tasks / layers.length).toFixed(0) : '',
    Steps: steps.length,
    'Tasks in the widest step': Math.max(...steps),
    'Worker CPU per task, ms': workerCpu.toFixed(1),
    "Run's CPU per task, ms": runCpu.toFixed(1),
    'Redis CPU per task, ms': redisCpu.toFixed(2),
    'Files written per task': (census.files / tasks).toFixed(1),
    'KiB written per task': (bytesWritten / tasks / 1024).toFixed(0),
    'KiB of messages per task': (census.messageBytes / tasks / 1024).toFixed(1),
    'Speed-up that the steps allow on 32': speedUp(32),
    'Speed-up that the steps allow on 1,000': speedUp(1000),
  };
}

export async function takeCensus(rig: Rig, board: string): Promise<void> {
  const module = import.meta.resolve('#exalign/domains/tiles/domain');
  const settings = { board: parseBoard(board), cost: 'unit' };
  const sequences = await readSequences(FAMILY);
  const tiles = await figuresOf(rig, (onQueue) => search({ module, settings }, onQueue));
  const alignment = await figuresOf(rig, (onQueue) =>
    align(sequences, { ...onQueue, preset: 'paper', heuristic: 'pairs', prove: true }),
  );
  printTable([
    ['', '15-puzzle', '1sbp'],
    ...Object.keys(tiles).map((name) => [name, tiles[name], alignment[name]]),
  ]);
}
