/** One run at a time, and then one more for whatever was asked meanwhile. */
export function coalesced(run: () => Promise<void>): () => void {
  let isInFlight = false;
  let isStale = false;
  async function drain(): Promise<void> {
    isInFlight = true;
    while (isStale) {
      isStale = false;
      await run();
    }
    isInFlight = false;
  }
  return () => {
    isStale = true;
    if (!isInFlight) void drain();
  };
}
