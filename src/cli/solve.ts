import { type Command, Option } from 'commander';
import { addCommonOptions, addSearchOptions } from './options.js';
import type { PuzzleModule, SolveFlags } from './solve/run.js';
import { parseChoice, parseCount, parseWholeNumber } from './values.js';

/** Adds the options that all puzzles share, and an action that imports the puzzle only when it is run. */
function solveWith(command: Command, load: () => Promise<PuzzleModule<never>>): void {
  // A puzzle is always solved to the proof, so --prove changes nothing.
  addCommonOptions(addSearchOptions(command).addOption(new Option('--prove').hideHelp()));
  command.action(async () => {
    const { runSolve } = await import('./solve/run.js');
    await runSolve(await load(), command.args, command.opts<SolveFlags>() as never);
  });
}

export function registerSolve(program: Command): void {
  const solve = program
    .command('solve')
    .summary('solve a puzzle with the same search engine')
    .description('Print a cheapest solution of a puzzle.');

  const tiles = solve
    .command('tiles')
    .description('Sliding tiles, 3x3 to 5x5. The goal is 0 1 2 ... Prints the tiles to slide.')
    .argument('<board...>', 'the tiles row by row, with 0 for the blank')
    .option(
      '--cost <name>',
      "unit, or sqrt for the square root of the tile's number",
      parseChoice({ unit: 'unit', sqrt: 'sqrt' }),
      'unit',
    )
    .option(
      '--heuristic <name>',
      'manhattan, or databases (the default for frontier, fbs and pemm)',
      parseChoice({ manhattan: 'manhattan', databases: 'databases' }),
    );
  solveWith(tiles, () => import('./solve/tiles.js'));

  const dockyard = solve
    .command('dockyard')
    .description('A robot and cranes take containers to their locations. Prints an action per line.')
    .argument('[file]', 'an instance, as JSON; - is standard input')
    .option('--seed <n>', 'make a random instance', parseWholeNumber)
    .option(
      '--locations <n>',
      'with --seed: locations, each with a pile and a crane (default: 5)',
      parseCount,
    )
    .option('--containers <n>', 'with --seed: containers (default: 8)', parseCount)
    .option('--print-instance', 'print the instance as JSON, and do not solve it');
  solveWith(dockyard, () => import('./solve/dockyard.js'));

  const hanoi = solve
    .command('hanoi')
    .description('The Towers of Hanoi on four pegs, from A to D. Prints each move as its two pegs.')
    .requiredOption('--disks <n>', 'how many disks', parseCount)
    .option(
      '--groups <sizes>',
      'split the disks for the databases, largest disks first, such as 10,5',
      (text) => text.split(',').map(parseCount),
    );
  solveWith(hanoi, () => import('./solve/hanoi.js'));

  const rubik = solve
    .command('rubik')
    .description("Rubik's cube, counting half turns as one move. Prints the turns that solve it.")
    .argument('<scramble...>', `the turns that scrambled it, such as "R U' F2"`)
    .option('--edges <n>', 'edges in each edge database, up to 7 (default: 6)', parseCount);
  solveWith(rubik, () => import('./solve/rubik.js'));
}
