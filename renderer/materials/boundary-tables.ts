import { tableFileName, type BoundaryTable } from '../../main/contract/boundary-text.js';
import type { Boundary } from '../../main/contract/state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';

export async function loadTable(
  file: File,
  kind: BoundaryTable['kind'],
): Promise<{ boundary: Boundary; warnings: string[] }> {
  const token = await replyOf(bridge.grantFile(file));
  return request('readBoundaryTable', { token, kind, convention: currentConvention() });
}

/** For e^(−iωt), which is how a copied command reads it. */
export function exportTable(table: BoundaryTable, region?: string): Promise<undefined> {
  return replyOf(
    bridge.exportFile(tableFileName(table, region), new TextEncoder().encode(table.text)),
  );
}
