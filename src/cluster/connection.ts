import { once } from 'node:events';
import { Redis } from 'ioredis';
import { InputError } from '../errors.js';
import { causeOf } from '../runtime/node/file-errors.js';
import { type Address, parseAddress, PASSWORD_VARIABLE } from './address.js';
import { bestEffort } from './timing.js';

const CONNECT_SECONDS = 5;
const RECONNECT_MILLISECONDS = 250;
const SILENT_SECONDS_TO_TELL = 3;
const SILENT_SECONDS_TO_GIVE_UP = 600;
/** For want of rights or of memory, or from a server of the wrong kind. */
const REFUSAL =
  /\b(NOPERM|OOM|READONLY|MISCONF|CROSSSLOT|CLUSTERDOWN|MOVED)\b|user executing the script|ACL failure|unknown command/;

export type Notify = (message: string) => void;

/** A connection to Redis. It must succeed at once; after that it sits out restarts and says so. */
export class Connection {
  readonly redis: Redis;
  private readonly givenUp = new AbortController();
  private isOpen = false;
  private lastError?: Error;
  private watch?: NodeJS.Timeout;

  static async open(url: string, notify: Notify): Promise<Connection> {
    const connection = new Connection(parseAddress(url), notify);
    await connection.connect();
    return connection;
  }

  private constructor(
    readonly address: Address,
    readonly notify: Notify,
  ) {
    // BullMQ copies these options for its blocking connections, so they too stop retrying on close.
    this.redis = new Redis({
      ...address.options,
      maxRetriesPerRequest: null,
      disconnectTimeout: 100,
      retryStrategy: () => (this.isOpen ? RECONNECT_MILLISECONDS : null),
    });
    this.redis.setMaxListeners(0).on('error', (error: Error) => (this.lastError = error));
  }

  /** Aborts, with the error as its reason, when Redis has been away for too long or is of no use. */
  get lost(): AbortSignal {
    return this.givenUp.signal;
  }

  /** Tells a command that Redis would turn down again from an outage, which is sat out. */
  refusalIn({ message }: Error): Error | undefined {
    if (!REFUSAL.test(message)) return undefined;
    return new Error(`Redis at ${this.address.label} refuses a command that the queue needs: ${message}`);
  }

  giveUpOnRefusal(error: Error): void {
    const refusal = this.refusalIn(error);
    if (refusal) this.givenUp.abort(refusal);
  }

  /** BullMQ does everything by scripts. */
  async checkScripts(): Promise<void> {
    let refusal: Error | undefined;
    await bestEffort(
      this.redis.eval('return 1', 0).catch((error: Error) => (refusal = this.refusalIn(error))),
    );
    if (refusal) throw refusal;
  }

  close(): void {
    this.isOpen = false;
    clearInterval(this.watch);
    this.redis.disconnect();
  }

  private async connect(): Promise<void> {
    const failed = new AbortController();
    const timer = setTimeout(() => failed.abort(), CONNECT_SECONDS * 1000);
    this.redis.once('end', () => failed.abort());
    try {
      await once(this.redis, 'ready', { signal: failed.signal });
    } catch {
      const failure = this.failure();
      this.close();
      throw failure;
    } finally {
      clearTimeout(timer);
    }
    await this.checkMode();
    this.isOpen = true;
    this.watchForSilence();
  }

  /** A workload's keys and the list of workloads must lie on one server. */
  private async checkMode(): Promise<void> {
    let info = '';
    await bestEffort(this.redis.info('server').then((text) => (info = text)));
    const mode = /^(?:redis|server)_mode:(cluster|sentinel)/m.exec(info)?.[1];
    if (!mode) return;
    this.close();
    throw new InputError(
      `Redis at ${this.address.label} runs in ${mode} mode, but the queue needs a standalone server`,
    );
  }

  /** Counts ticks and not the clock, so that a pause of this process is not blamed on Redis. */
  private watchForSilence(): void {
    let silentSeconds = 0;
    const answered = (): void => {
      if (silentSeconds > SILENT_SECONDS_TO_TELL) this.notify(`Redis at ${this.address.label} is back`);
      silentSeconds = 0;
      this.lastError = undefined;
    };
    this.watch = setInterval(() => {
      if (silentSeconds === SILENT_SECONDS_TO_TELL) this.notify(`${this.failure().message}; trying again`);
      if (silentSeconds === SILENT_SECONDS_TO_GIVE_UP) this.givenUp.abort(new Error(this.failure().message));
      silentSeconds++;
      this.redis.ping().then(answered, () => {});
    }, 1000).unref();
  }

  /** Carries no `cause`, since the client's errors may quote the command that sent the password. */
  private failure(): Error {
    const { label, options } = this.address;
    const message = this.lastError?.message ?? '';
    if (/^WRONGPASS|invalid password/.test(message)) {
      return new Error(`Redis at ${label} refused the password${options.username ? ' or the user' : ''}`);
    }
    if (message.startsWith('NOAUTH')) {
      return new Error(`Redis at ${label} needs a password: set ${PASSWORD_VARIABLE}`);
    }
    if (message.includes('DB index')) return new InputError(`Redis at ${label} has no such database`);
    const cause = this.lastError ? networkCause(this.lastError) : 'it does not answer';
    const shown = options.password ? cause.replaceAll(options.password, '***') : cause;
    return new Error(`cannot reach Redis at ${label}: ${shown}`);
  }
}

/** A host with several addresses fails with one error for each. */
function networkCause(error: Error): string {
  return causeOf(error instanceof AggregateError ? error.errors[0] : error);
}
