// How runs and workers find each other. A run posts an offer for each batch or search, with a BullMQ
// queue of its own, so a worker can look at an offer and decline it without taking any task.
// Every release reads these keys, so that it can at least say that the versions differ.
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';

export const KEY_PREFIX = 'exalign';
const OFFER_IDS = `${KEY_PREFIX}:offers`;
/** A run that is silent for so long counts as killed, and workers drop its tasks. */
const OFFER_SECONDS = 60;

export interface Posting {
  version: string;
  /** The directories that the tasks use, as the run sees them. */
  dirs: string[];
  /** The run was interrupted, and wants what the running tasks have so far. */
  stopping?: boolean;
}

/** A worker's answer to an offer. */
export interface Reply {
  /** How many tasks it runs at once. */
  lanes: number;
  refusal?: string;
  /** Grows while the worker lives. A count needs no agreement between clocks. */
  beat: number;
}

const offerKey = (id: string): string => `${KEY_PREFIX}:offer:${id}`;
const repliesKey = (id: string): string => `${KEY_PREFIX}:replies:${id}`;

export async function post(redis: Redis, id: string, posting: Posting): Promise<void> {
  await Promise.all([
    redis.set(offerKey(id), JSON.stringify(posting), 'EX', OFFER_SECONDS),
    redis.sadd(OFFER_IDS, id),
  ]);
}

/** An offer that has expired maps to `undefined` until someone withdraws it. */
export async function readPostings(redis: Redis): Promise<Map<string, Posting | undefined>> {
  const ids = await redis.smembers(OFFER_IDS);
  const texts = ids.length > 0 ? await redis.mget(ids.map(offerKey)) : [];
  return new Map(ids.map((id, index) => [id, parsed<Posting>(texts[index])]));
}

export async function reply(redis: Redis, id: string, worker: string, answer?: Reply): Promise<void> {
  const key = repliesKey(id);
  await Promise.all([
    answer ? redis.hset(key, worker, JSON.stringify(answer)) : redis.hdel(key, worker),
    redis.expire(key, OFFER_SECONDS),
  ]);
}

export async function readReplies(redis: Redis, id: string): Promise<[worker: string, reply: Reply][]> {
  return Object.entries(await redis.hgetall(repliesKey(id))).flatMap(([worker, text]) => {
    const answer = parsed<Reply>(text);
    return answer ? [[worker, answer]] : [];
  });
}

/** Removes every key of an offer. A run that is in fact alive posts it again and resends its tasks. */
export async function withdraw(redis: Redis, id: string): Promise<void> {
  await Promise.all([redis.del(offerKey(id), repliesKey(id)), redis.srem(OFFER_IDS, id)]);
  const queue = new Queue(id, { connection: redis, prefix: KEY_PREFIX, skipVersionCheck: true });
  queue.on('error', () => {});
  try {
    await queue.obliterate({ force: true });
  } finally {
    await queue.close();
  }
}

/** For an offer that has expired, or that a worker may have touched after its run withdrew it. */
export async function sweep(redis: Redis, id: string): Promise<void> {
  if (!(await redis.exists(offerKey(id)))) await withdraw(redis, id);
}

function parsed<T>(text: string | null): T | undefined {
  try {
    return (JSON.parse(text ?? '') as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}
