/** A worker's places for tasks, given out in the order in which they were asked for. */
export class Slots {
  private free: number;
  private readonly waiting: { count: number; grant: () => void }[] = [];

  constructor(readonly count: number) {
    this.free = count;
  }

  acquire(count = 1): Promise<void> {
    return new Promise((grant) => {
      this.waiting.push({ count, grant });
      this.release(0);
    });
  }

  release(count = 1): void {
    this.free += count;
    while (this.waiting.length > 0 && this.waiting[0].count <= this.free) {
      const next = this.waiting.shift()!;
      this.free -= next.count;
      next.grant();
    }
  }

  /** For a caller that holds one slot: runs `work` while nothing else runs. */
  async alone<T>(work: () => Promise<T>): Promise<T> {
    // Letting go first keeps two such callers from waiting for each other.
    this.release();
    await this.acquire(this.count);
    try {
      return await work();
    } finally {
      this.release(this.count - 1);
    }
  }
}
