import { remedyOf } from '../common/input-error.js';
import { tasks, type TaskReply, type TaskRequest } from './tasks.js';

export default async function runTask({ name, parameters }: TaskRequest): Promise<TaskReply> {
  try {
    const task = tasks[name] as (...parameters: unknown[]) => unknown;
    return { result: await task(...parameters) };
  } catch (error) {
    const {
      name: kind,
      message,
      stack,
    } = error instanceof Error ? error : new Error(String(error));
    return { failure: { name: kind, message, stack, remedy: remedyOf(error) } };
  }
}
