import { once } from 'node:events';
import { threadId } from 'node:worker_threads';
import { InputError } from '#exalign/errors';
import { serveTask } from '#exalign/runtime/node/task-pool';

const ORDERS = {
  report: ({ setup }) => ({ setup, threadId }),
  refuse: () => Promise.reject(new InputError('bad input')),
  fill: () => Promise.reject(Object.assign(new RangeError('disk full'), { code: 'ENOSPC' })),
  wait: async ({ signal }) => (signal.aborted || (await once(signal, 'abort')), 'stopped'),
  exit: () => process.exit(7),
};

export default serveTask(async (order, context) => ORDERS[order](context));
