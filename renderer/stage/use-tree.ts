import { useEffect, useState } from 'react';
import type { TreeGeometry } from '../../main/contract/requests.js';
import { useAppState } from '../store/app-state.js';
import { request } from '../store/connection.js';
import { showFailure } from '../store/failures.js';
import type { ViewportProps } from '../view/viewport.js';

const POLL_MILLISECONDS = 300;

/** The octree of the run under way. */
export function useTree(): ViewportProps['tree'] {
  const runId = useAppState(({ run }) => run?.id);
  // A new plan within one run has a new tree.
  const plan = useAppState(({ run }) =>
    run?.levels.length ? run.plannedLevels.join() : undefined,
  );
  const [tree, setTree] = useState<ViewportProps['tree']>();
  useEffect(() => {
    if (runId === undefined || plan === undefined) return undefined;
    const polling = new AbortController();
    const { signal } = polling;
    async function poll(): Promise<void> {
      let geometry: TreeGeometry | undefined;
      while (!signal.aborted) {
        geometry ??= await request('getTreeGeometry', undefined);
        const progress = await request('getTreeProgress', undefined);
        if (geometry && progress && !signal.aborted) setTree({ geometry, progress });
        await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      }
    }
    poll().catch((error: unknown) => {
      if (!signal.aborted) showFailure('view', error);
    });
    return () => {
      polling.abort();
      setTree(undefined);
    };
  }, [runId, plan]);
  return tree;
}
