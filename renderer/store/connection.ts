import { create } from 'zustand';
import type {
  Failure,
  Outcome,
  Replies,
  RequestName,
  RequestOf,
} from '../../main/contract/requests.js';
import { connect } from '../bridge/connect.js';
import { withControl } from '../controls/remedy-text.js';
import { askProjectName } from '../dialogs/project-name.js';

export const useConnection = create(() => ({ isConnected: true }));

export const bridge = connect({
  askProjectName,
  onConnection: (isConnected) => useConnection.setState({ isConnected }),
});

export class RequestError extends Error {
  constructor(readonly failure: Failure) {
    super(withControl(failure));
  }
}

export async function replyOf<Reply>(pending: Promise<Outcome<Reply>>): Promise<Reply> {
  const outcome = await pending;
  if ('failure' in outcome) throw new RequestError(outcome.failure);
  return outcome.reply;
}

export function request<Name extends RequestName>(
  name: Name,
  parameters: RequestOf<Name>,
): Promise<Replies[Name]> {
  return replyOf(bridge.request(name, parameters));
}
