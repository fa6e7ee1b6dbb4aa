// Commander knows neither MUSCLE's long options with one dash nor abbreviations, so these are read by table.
import { InputError } from '../../errors.js';

/** Each list is of names without dashes, separated by spaces. A name that ends in `=` takes a value. */
export interface OptionTable {
  /** What the options that exalign follows do. */
  followed: Record<string, (value: string) => unknown>;
  /** These choose among the other program's methods. */
  strategy: string;
  /** These tune its scores, for which the model has its own. */
  scoring?: string;
  /** By the reason. */
  refused: Record<string, string>;
  /** A long option may be cut to any start that is its alone. */
  abbreviates?: boolean;
}

type Action = (value: string, spelling: string) => unknown;

/** Acts on each option in turn, and returns the other arguments. Case does not matter. */
export function readArguments(
  args: readonly string[],
  table: OptionTable,
  onNote: (note: string) => void,
): string[] {
  const options = new Map<string, { takesValue: boolean; act: Action }>();
  const define = (names: string, act: Action): void => {
    for (const name of names.match(/\S+/g) ?? [])
      options.set(name.replace('=', ''), { takesValue: name.endsWith('='), act });
  };
  define(table.strategy, () => {});
  define(table.scoring ?? '', (_, spelling) =>
    onNote(`${spelling} has no effect: exalign's model sets the scores`),
  );
  for (const [names, act] of Object.entries(table.followed)) define(names, act);
  for (const [reason, names] of Object.entries(table.refused)) {
    define(names.replaceAll('=', ''), (_, spelling) => {
      throw new InputError(`${spelling} is not supported: ${reason}`);
    });
  }

  const operands: string[] = [];
  for (let n = 0; n < args.length; n++) {
    const [, spelling, name, attached] = (/^(--?([^=]+))(?:=(.*))?$/s.exec(args[n]) ?? []) as (
      string | undefined
    )[];
    if (spelling === undefined || name === undefined) {
      operands.push(args[n]);
      continue;
    }
    const longer = [...options].filter(([full]) => table.abbreviates && full.startsWith(name));
    const option = options.get(name.toLowerCase()) ?? (longer.length === 1 ? longer[0][1] : undefined);
    if (!option) throw new InputError(`unknown option '${spelling}'`);
    const value = option.takesValue ? (attached ?? args.at(++n)) : '';
    if (value === undefined) throw new InputError(`${spelling} needs a value`);
    try {
      option.act(value, spelling);
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError(`${spelling} ${value}: ${(error as Error).message}`);
    }
  }
  return operands;
}
