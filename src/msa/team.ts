import { assetText } from '../runtime/assets.js';
import { Meter } from '../runtime/meter.js';
import { Team } from '../runtime/team.js';

/** Lends a team of threads that serve thread.ts, and ends them afterwards. */
export async function withTeam<Result>(
  { threads, signal }: { threads: number; signal?: AbortSignal },
  use: (team: Team) => Promise<Result>,
): Promise<Result> {
  const team = new Team(new Meter(signal), threads, () => assetText('msa/thread.js'));
  try {
    return await use(team);
  } finally {
    await team.close();
  }
}
