import type { Replies, RequestName, RequestOf } from '../../contract/requests.js';
import type { Workbench } from './workbench.js';

type Reply<Name extends RequestName> = Replies[Name] extends undefined
  ? ReturnType<() => void>
  : Replies[Name];

export type Handlers = {
  [Name in RequestName]: (
    bench: Workbench,
    parameters: RequestOf<Name>,
  ) => Reply<Name> | Promise<Reply<Name>>;
};
