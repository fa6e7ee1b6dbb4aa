import { colourRuns, PALETTES } from '../formats/figure/palette.js';
import type { SequenceType } from '../sequence.js';

/** Colours residues for a terminal. The palette needs 256 colours, which even plain "xterm" has. */
export async function painterFor(type: SequenceType): Promise<(residues: string) => string> {
  const { Chalk, supportsColor } = await import('chalk');
  const chalk = new Chalk({ level: supportsColor && supportsColor.has16m ? 3 : 2 });
  const styles = PALETTES[type].map(({ colour }) => chalk.black.bgHex(colour));
  return colourRuns(type, (run, index) => styles[index](run));
}
