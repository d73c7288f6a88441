import { tableFileName, type BoundaryTable } from '../../main/contract/boundary-text.js';
import type { Boundary } from '../../main/contract/state.js';
import { pickFile, TABLE_ENDINGS } from '../bridge/pick-file.js';
import { saveText } from '../files/exports.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';

export async function loadTable(
  kind: BoundaryTable['kind'],
): Promise<{ boundary: Boundary; warnings: string[] } | undefined> {
  const file = await pickFile(TABLE_ENDINGS);
  if (!file) return undefined;
  const token = await replyOf(bridge.grantFile(file));
  return request('readBoundaryTable', { token, kind, convention: currentConvention() });
}

/** For e^(−iωt), which is how a copied command reads it. */
export function exportTable(table: BoundaryTable, region?: string): Promise<void> {
  return saveText(tableFileName(table, region), table.text);
}
