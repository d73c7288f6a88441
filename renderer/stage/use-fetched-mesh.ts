import { useEffect, useState } from 'react';
import type { Replies } from '../../main/contract/requests.js';
import { request } from '../store/connection.js';
import { clearFailure, showFailure } from '../store/failures.js';

type MeshRequest = 'getBodyMesh' | 'getRefinedMesh' | 'getFactoredMesh';

/** The last mesh that came, and the id that it is for. It stays while no id is wanted. */
export function useFetchedMesh<Name extends MeshRequest>(
  name: Name,
  id: number | undefined,
): { id: number; mesh: Replies[Name] } | undefined {
  const [fetched, setFetched] = useState<{ id: number; mesh: Replies[Name] }>();
  const missingId = id === fetched?.id ? undefined : id;
  useEffect(() => {
    if (missingId === undefined) return undefined;
    let isWanted = true;
    clearFailure('view');
    request<MeshRequest>(name, undefined).then(
      (mesh) => {
        if (isWanted) setFetched({ id: missingId, mesh: mesh as Replies[Name] });
      },
      (error: unknown) => {
        if (isWanted) showFailure('view', error);
      },
    );
    return () => {
      isWanted = false;
    };
  }, [name, missingId]);
  return fetched;
}
