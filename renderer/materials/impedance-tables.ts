import { impedanceFileName } from '../../main/contract/boundary-text.js';
import type { ImpedanceRow } from '../../main/contract/state.js';
import { bridge, replyOf, request } from '../store/connection.js';
import { currentConvention } from '../store/convention.js';

export async function loadTable(file: File): Promise<ImpedanceRow[]> {
  const token = await replyOf(bridge.grantFile(file));
  return request('readImpedanceTable', { token, convention: currentConvention() });
}

/** For e^(−iωt), which is how a copied command reads it. */
export function exportTable(table: ImpedanceRow[], region?: string): Promise<undefined> {
  const rows = table.map(({ frequency, re, im }) => `${frequency},${re},${im}\n`);
  const bytes = new TextEncoder().encode(`frequency_hz,re,im\n${rows.join('')}`);
  return replyOf(bridge.exportFile(impedanceFileName(region), bytes));
}
