/** Runs one piece of work at a time. Of those that wait, only the latest is ever started. */
export class LatestOnly {
  private running: Promise<unknown> = Promise.resolve();
  private latest = 0;

  /** Resolves to undefined for work that was overtaken while it waited. */
  run<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    const ticket = ++this.latest;
    const result = this.running.then(() => (ticket === this.latest ? work() : undefined));
    this.running = result.catch(() => undefined);
    return result;
  }
}
