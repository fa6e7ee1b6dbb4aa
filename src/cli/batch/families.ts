import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { causeOf } from '../../runtime/node/file-errors.js';

export interface Family {
  name: string;
  input: string;
  reference?: string;
  tree?: string;
  inputBytes: number;
}

/** BAliBASE keeps each family in several files. Each list puts the best for its purpose first. */
const BALIBASE_INPUTS = ['.tfa', '.seq', '.msf', '.xml'];
const BALIBASE_OTHERS = ['.ann', '.ftb', '.html', '.rsf'];
const REFERENCES = ['.xml', '.msf'];
const TREES = ['.nwk', '.newick', '.tre', '.tree', '.treefile', '.dnd'];
const NEVER_REFERENCES = ['.tfa', '.seq', ...BALIBASE_OTHERS];

/** The families of a folder, by name. Hidden files and subfolders are not looked at. */
export function findFamilies(folder: string, referenceFolder?: string, treeFolder?: string): Family[] {
  const inputs = [...filesByStem(folder).values()].flatMap((files) => {
    const isBalibase = files.every((file) =>
      [...BALIBASE_INPUTS, ...BALIBASE_OTHERS].includes(split(file).extension),
    );
    return isBalibase ? [preferred(files, BALIBASE_INPUTS)] : files;
  });
  if (inputs.length === 0) throw new InputError(`${folder} holds no files`);
  const references = referenceFolder === undefined ? undefined : filesByStem(referenceFolder);
  const trees = treeFolder === undefined ? undefined : filesByStem(treeFolder);

  // A file keeps its whole name wherever its stem could be taken for another's.
  const uses = new Map<string, number>();
  for (const name of inputs.flatMap((file) => [...new Set([file, split(file).stem])])) {
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const families = inputs.map((file): Family => {
    const { stem } = split(file);
    const candidates = references
      ?.get(stem)
      ?.filter((each) => !NEVER_REFERENCES.includes(split(each).extension));
    const tree = trees?.get(stem)?.find((each) => TREES.includes(split(each).extension));
    if (trees && !tree) throw new InputError(`${treeFolder} has no tree for ${file}, such as ${stem}.nwk`);
    return {
      name: uses.get(stem) === 1 ? stem : file,
      input: resolve(folder, file),
      inputBytes: statSync(join(folder, file), { throwIfNoEntry: false })?.size ?? 0,
      reference: candidates?.length
        ? resolve(referenceFolder!, preferred(candidates, REFERENCES))
        : undefined,
      tree: tree && resolve(treeFolder!, tree),
    };
  });
  return families.sort((a, b) => (a.name < b.name ? -1 : 1));
}

function filesByStem(folder: string): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  try {
    for (const file of readdirSync(folder).sort()) {
      if (file.startsWith('.')) continue;
      // A broken link stays in, to be reported as a bad family.
      if (statSync(join(folder, file), { throwIfNoEntry: false })?.isFile() === false) continue;
      const { stem } = split(file);
      groups.set(stem, [...(groups.get(stem) ?? []), file]);
    }
  } catch (error) {
    throw new InputError(`cannot read the folder ${folder}: ${causeOf(error)}`);
  }
  return groups;
}

/** A number after a dot, as in PF00042.3, is part of the name. */
function split(file: string): { stem: string; extension: string } {
  const [, stem, extension = ''] = /^(.+?)(\.(?!gz$)[a-z][a-z0-9]*)?(?:\.gz)?$/is.exec(file)!;
  return { stem, extension: extension.toLowerCase() };
}

function preferred(files: readonly string[], extensions: readonly string[]): string {
  const best = extensions.flatMap((extension) => files.filter((file) => split(file).extension === extension));
  return best[0] ?? files[0];
}
