// How runs and workers find each other. A run registers each batch or search as a workload, with a BullMQ
// queue of its own, so a worker can look at a workload and decline it without taking any task.
// Every release reads these keys, so that it can at least say that the versions differ.
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';

export const KEY_PREFIX = 'exalign';
const WORKLOAD_IDS = `${KEY_PREFIX}:offers`;
/** A run that is silent for so long counts as killed, and workers drop its tasks. */
const WORKLOAD_SECONDS = 60;

export interface Workload {
  version: string;
  /** The directories that the tasks use, as the run sees them. */
  dirs: string[];
  /** The run was interrupted, and wants what the running tasks have so far. */
  stopping?: boolean;
}

/** What a worker says about a workload, once a second. */
export interface Heartbeat {
  /** How many tasks it runs at once. */
  lanes: number;
  /** For all its tasks together. */
  memoryBytes: number;
  refusal?: string;
  /** Grows while the worker lives. A count needs no agreement between clocks. */
  beat: number;
}

const workloadKey = (id: string): string => `${KEY_PREFIX}:offer:${id}`;
const heartbeatsKey = (id: string): string => `${KEY_PREFIX}:replies:${id}`;

export async function register(redis: Redis, id: string, workload: Workload): Promise<void> {
  await Promise.all([
    redis.set(workloadKey(id), JSON.stringify(workload), 'EX', WORKLOAD_SECONDS),
    redis.sadd(WORKLOAD_IDS, id),
  ]);
}

/** A workload that has expired maps to `undefined` until someone deregisters it. */
export async function readWorkloads(redis: Redis): Promise<Map<string, Workload | undefined>> {
  const ids = await redis.smembers(WORKLOAD_IDS);
  const texts = ids.length > 0 ? await redis.mget(ids.map(workloadKey)) : [];
  return new Map(ids.map((id, index) => [id, parsed<Workload>(texts[index])]));
}

export async function sendHeartbeat(
  redis: Redis,
  id: string,
  worker: string,
  heartbeat?: Heartbeat,
): Promise<void> {
  const key = heartbeatsKey(id);
  await Promise.all([
    heartbeat ? redis.hset(key, worker, JSON.stringify(heartbeat)) : redis.hdel(key, worker),
    redis.expire(key, WORKLOAD_SECONDS),
  ]);
}

export async function readHeartbeats(
  redis: Redis,
  id: string,
): Promise<[worker: string, heartbeat: Heartbeat][]> {
  return Object.entries(await redis.hgetall(heartbeatsKey(id))).flatMap(([worker, text]) => {
    const heartbeat = parsed<Heartbeat>(text);
    return heartbeat ? [[worker, heartbeat]] : [];
  });
}

/** Removes every key of a workload. A run that is in fact alive registers it again and resends its tasks. */
export async function deregister(redis: Redis, id: string): Promise<void> {
  await Promise.all([redis.del(workloadKey(id), heartbeatsKey(id)), redis.srem(WORKLOAD_IDS, id)]);
  const queue = new Queue(id, { connection: redis, prefix: KEY_PREFIX, skipVersionCheck: true });
  queue.on('error', () => {});
  try {
    await queue.obliterate({ force: true });
  } finally {
    await queue.close();
  }
}

/** For a workload that has expired, or that a worker may have touched after its run deregistered it. */
export async function sweep(redis: Redis, id: string): Promise<void> {
  if (!(await redis.exists(workloadKey(id)))) await deregister(redis, id);
}

function parsed<T>(text: string | null): T | undefined {
  try {
    return (JSON.parse(text ?? '') as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}
