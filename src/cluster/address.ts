import { isIP } from 'node:net';
import type { RedisOptions } from 'ioredis';
import { InputError } from '../errors.js';

export const PASSWORD_VARIABLE = 'EXALIGN_REDIS_PASSWORD';
const DEFAULT_PORT = 6379;

export interface Address {
  /** The URL without its user and password: the only form that a message may show. */
  label: string;
  options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'>;
}

/** Reads `redis[s]://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE]`. An error never quotes the text. */
export function parseAddress(text: string, env: NodeJS.ProcessEnv = process.env): Address {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isRedis = url?.protocol === 'redis:' || url?.protocol === 'rediss:';
  if (!isRedis || !url.hostname || url.search || url.hash || !/^(\/\d{0,5})?$/.test(url.pathname)) {
    throw new InputError(
      'the queue must be a URL such as redis://HOST:PORT or rediss://HOST:PORT/DATABASE; ' +
        `a password goes in ${PASSWORD_VARIABLE}, or percent-encoded in the URL`,
    );
  }
  const host = url.hostname.replace(/^\[(.*)\]$/, '$1');
  const port = Number(url.port || DEFAULT_PORT);
  const db = Number(url.pathname.slice(1));
  return {
    label: `${url.protocol}//${url.hostname}:${port}${db === 0 ? '' : `/${db}`}`,
    options: {
      host,
      port,
      db,
      username: decoded(url.username) || undefined,
      password: decoded(url.password) || env[PASSWORD_VARIABLE] || undefined,
      tls: url.protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
    },
  };
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InputError("a % in the queue's user or password must be written as %25");
  }
}
