/** What every stage of a run answers to. */
export interface Limits {
  threads?: number;
  /** For the whole process. */
  memoryBytes?: number;
  timeLimitSeconds?: number;
  /** Ends the stage early, with what it has. */
  signal?: AbortSignal;
  onWarning?: (message: string) => void;
}
