// What a host provides for threads.

/** A module's URL, or the text of a script that needs no other file. */
export type ThreadEntry = URL | string;

export interface Port {
  post(message: unknown): void;
  onMessage(listener: (message: never) => void): void;
}

export interface Thread extends Port {
  onDeath(listener: (cause: string) => void): void;
  terminate(): Promise<unknown>;
}

export interface ThreadOptions {
  /** The room for short-lived objects, where the host can limit it. */
  youngGenerationMib?: number;
}
