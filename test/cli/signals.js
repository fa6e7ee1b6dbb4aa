import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { vi } from 'vitest';

const statusField = (pid, name) =>
  new RegExp(`${name}:\\s*(\\w+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];

/** Waits until a run has set its handlers, which it does just before it starts to align. */
export function untilAligning(pid) {
  const bit = 1n << BigInt(constants.signals.SIGXCPU - 1);
  return vi.waitUntil(() => (BigInt(`0x${statusField(pid, 'SigCgt')}`) & bit) !== 0n, 60_000);
}

export function isRunning(pid) {
  try {
    return statusField(pid, 'State') !== 'Z';
  } catch {
    return false;
  }
}
