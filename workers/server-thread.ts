import { type Endpoint, wrap } from "comlink";
import { isInputError } from "../lib/formats/input-error";
import { tasks } from "../lib/server/jobs/tasks";
import type { BlobReader, ThreadReply, ThreadRequest } from "../lib/server/jobs/threads";

export default async function run({ task, input, port }: ThreadRequest): Promise<ThreadReply> {
  try {
    return { output: await tasks[task](input as never, wrap<BlobReader>(port as unknown as Endpoint)) };
  } catch (error) {
    if (isInputError(error)) return { inputFault: error.message, isLimit: error.name === "LimitError" };
    throw error;
  } finally {
    port.close();
  }
}
