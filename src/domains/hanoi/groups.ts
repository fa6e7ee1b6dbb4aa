import { InputError } from '../../errors.js';

const MOST_DISKS = 32;
/** Their database takes 1 GiB. */
const MOST_GROUP_DISKS = 15;
/** The default database grows with the puzzle, so that building it takes about as long as the search. */
const DEFAULT_SHARE = 0.8;
const MOST_DEFAULT_DISKS = 14;

function defaultGroups(disks: number): number[] {
  const size = Math.min(Math.ceil(DEFAULT_SHARE * disks), MOST_DEFAULT_DISKS);
  return Array.from({ length: Math.ceil(disks / size) }, (_, group) => Math.min(size, disks - group * size));
}

/** The sizes of the groups whose distances are added, from the largest disks to the smallest. */
export function chooseGroups(disks: number, wanted?: number[]): number[] {
  if (disks > MOST_DISKS) throw new InputError(`there can be at most ${MOST_DISKS} disks, not ${disks}`);
  const groups = wanted ?? defaultGroups(disks);
  const total = groups.reduce((sum, size) => sum + size);
  if (total !== disks) throw new InputError(`the groups hold ${total} disks, but there are ${disks}`);
  if (groups.some((size) => size > MOST_GROUP_DISKS)) {
    throw new InputError(`a group can hold at most ${MOST_GROUP_DISKS} disks`);
  }
  return groups;
}
