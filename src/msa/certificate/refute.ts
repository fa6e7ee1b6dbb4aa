// A claim far below the optimum makes the checker's tables huge. So beside a long check, a beam that the pairs alone
// guide looks for a better alignment. It can only refuse, and nothing that is accepted rests on it.
import { Pricing } from '../../verify/branches.js';
import { type Certificate, Refusal } from '../../verify/certificate.js';
import { isFalse } from '../../verify/check.js';
import { type Check, familyOf } from '../../verify/family.js';
import { search } from '../../verify/search.js';
import { fillPricedPairs } from './priced-pairs.js';

const BEAMS = [4, 32];
const MAX_BYTES = 2 ** 28;
/** The check has a head start, and the beam gets at most this part of the time after that. */
const [HEAD_START_MILLISECONDS, BEAM_SHARE] = [2000, 0.2];

export function* findsBetter({ sequences, scoring, claim }: Certificate): Check<boolean> {
  const [family, noPrices] = [
    familyOf(sequences, scoring),
    new Pricing({ triangles: [], branchPrices: [] }, []),
  ];
  try {
    const lattice = yield* fillPricedPairs(family, noPrices, claim.points + 1, MAX_BYTES);
    for (const beam of BEAMS) if (yield* search(lattice, { beam })) return true;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return false;
}

/** Takes turns between a check and the beam. */
export function* withRefutation<Result>(check: Check<Result>, certificate: Certificate): Check<Result> {
  const dueAt = performance.now() + HEAD_START_MILLISECONDS;
  let beam = 'snapshots' in certificate.claim ? findsBetter(certificate) : undefined;
  for (let step = check.next(), spent = 0; ; step = check.next()) {
    if (step.done) return step.value;
    yield step.value;
    while (beam && spent < BEAM_SHARE * (performance.now() - dueAt)) {
      const startedAt = performance.now();
      const { done, value } = beam.next();
      spent += performance.now() - startedAt;
      if (done && value) throw isFalse();
      if (done) beam = undefined;
      yield step.value;
    }
  }
}
