import { useEffect, useState } from 'react';
import type { Replies } from '../../main/contract/requests.js';
import { request } from '../store/connection.js';
import { clearFailure, showFailure } from '../store/failures.js';

type MeshRequest = 'getBodyMesh' | 'getRefinedMesh' | 'getFactoredMesh';

/** Fetches the mesh of `id`, if given. Until it comes, the last mesh of the same `owner` stands in. */
export function useFetchedMesh<Name extends MeshRequest>(
  name: Name,
  id: number | undefined,
  owner = id,
): Replies[Name] | undefined {
  const [fetched, setFetched] = useState<{ id: number; owner?: number; mesh: Replies[Name] }>();
  const missingId = id === fetched?.id ? undefined : id;
  useEffect(() => {
    if (missingId === undefined) return undefined;
    let isWanted = true;
    clearFailure('view');
    request<MeshRequest>(name, undefined).then(
      (mesh) => {
        if (isWanted) setFetched({ id: missingId, owner, mesh: mesh as Replies[Name] });
      },
      (error: unknown) => {
        if (isWanted) showFailure('view', error);
      },
    );
    return () => {
      isWanted = false;
    };
  }, [name, missingId, owner]);
  return fetched?.owner === owner ? fetched?.mesh : undefined;
}
