import { formatBytes } from "../../util/wording";
import { Problem } from "./problem";

export async function readBody(request: Request, limit: number): Promise<Buffer<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of request.body ?? []) {
    if ((length += chunk.length) > limit)
      throw new Problem(413, `The body is larger than the limit of ${formatBytes(limit)}.`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
