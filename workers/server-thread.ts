import os from "node:os";
import { type Endpoint, wrap } from "comlink";
import { tasks } from "../lib/server/threads/tasks";
import { ThreadFiles } from "../lib/server/threads/thread-files";
import type { BlobReader, ThreadReply, ThreadRequest } from "../lib/server/threads/threads";
import { setMapLimits } from "../lib/sourcemap/limits";
import { isInputError } from "../lib/util/input-error";

export default async function run({ task, input, port, limits, isBackground }: ThreadRequest): Promise<ThreadReply> {
  setMapLimits(limits);
  // Only on Linux does a priority apply to one thread. There, pages stay quick while the queue is long.
  if (isBackground && process.platform === "linux") os.setPriority(os.constants.priority.PRIORITY_BELOW_NORMAL);
  const files = new ThreadFiles(wrap<BlobReader>(port as unknown as Endpoint), limits.analysisMemoryMb);
  try {
    return { output: await tasks[task](input as never, files) };
  } catch (error) {
    if (isInputError(error)) return { inputFault: error.message, isLimit: error.name === "LimitError" };
    throw error;
  } finally {
    files.close();
    port.close();
  }
}
