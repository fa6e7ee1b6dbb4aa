import { byId } from './elements.js';
import type { Input } from './messages.js';

/** Makes a button open the browser's file chooser. */
export function chooseFiles(buttonId: string, chooserId: string, onChoice: (file: File) => void): void {
  const chooser = byId<HTMLInputElement>(chooserId);
  byId(buttonId).onclick = () => chooser.click();
  chooser.onchange = () => {
    if (chooser.files![0]) onChoice(chooser.files![0]);
    // Choosing the same file again, once it is mended, is then a change too.
    chooser.value = '';
  };
}

export async function readFile(file: File): Promise<Input & { content: Uint8Array }> {
  try {
    return { content: new Uint8Array(await file.arrayBuffer()), source: file.name };
  } catch (error) {
    throw new Error(`cannot read ${file.name}: ${(error as Error).message}`, { cause: error });
  }
}
