import { createHash } from "node:crypto";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { ApiError, type Client, type RequestOf } from "../../../api/derived/client";
import { KNOWN_FILES_ENTRY } from "../../../api/known-files";
import type { BuildInfo } from "../../../api/schemas";
import { type BuildFile, chunksOf, fileInMemory } from "../../../formats/build-file";
import { packTar } from "../../../formats/pack";
import { sumOf } from "../../../util/collections";
import { formatBytes, formatCount, plural } from "../../../util/wording";
import { printNote, showProgress } from "../../io/output";

type Destination = Omit<RequestOf<"POST /projects/{slug}/builds">, "body">;
type HashedFile = BuildFile & { hash: string };

const GONE_MEANWHILE = 409;
const GZIP_CHUNK_BYTES = 256 * 1024;

export async function hashFiles(files: BuildFile[]): Promise<HashedFile[]> {
  const hashed: HashedFile[] = [];
  for (const file of files) {
    const hash = createHash("sha256");
    for await (const chunk of chunksOf(file)) hash.update(chunk);
    hashed.push({ ...file, hash: hash.digest("hex") });
  }
  return hashed;
}

/** Reads only as fast as the network takes it. Node's CompressionStream would queue gigabytes, as it counts chunks. */
function gzipped(tar: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
  const source = Readable.from(tar as unknown as AsyncIterable<Uint8Array>, { objectMode: false });
  // A failure reaches the reader through the last stream.
  const chunks = pipeline(source, createGzip({ chunkSize: GZIP_CHUNK_BYTES }), () => {})[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await chunks.next();
      if (done) controller.close();
      else controller.enqueue(value as Uint8Array);
    },
    cancel: () => void source.destroy(),
  });
}

/** Sends the contents that the project lacks, and names the rest by hash. */
export async function sendFiles(client: Client, destination: Destination, files: HashedFile[]): Promise<BuildInfo> {
  const { slug } = destination;
  const send = async (sent: BuildFile[], extra: BuildFile[]): Promise<BuildInfo> => {
    const totalBytes = sumOf(sent, (file) => file.size);
    const spared = files.length - sent.length;
    printNote(
      `Uploading ${plural(sent.length, "file")} (${formatBytes(totalBytes)}) to ${slug}${spared ? `, which has the other ${formatCount(spared)}` : ""}`,
    );
    let sentBytes = 0;
    const tar = packTar([...sent, ...extra], (file) => {
      showProgress(`${Math.round((100 * sentBytes) / (totalBytes || 1))}% ${file.path}`);
      sentBytes += file.size;
    });
    // After an early refusal, the rest of the body is not worth packing.
    const finished = new AbortController();
    try {
      const request = { ...destination, body: gzipped(tar), signal: finished.signal };
      return await client.call("POST /projects/{slug}/builds", request);
    } finally {
      finished.abort();
    }
  };

  const hashes = files.map(({ hash }) => hash);
  const missing = new Set((await client.call("POST /projects/{slug}/contents", { slug, body: { hashes } })).missing);
  const known = files.filter(({ hash }) => !missing.has(hash));
  if (!known.length) return send(files, []);
  const list = JSON.stringify(Object.fromEntries(known.map(({ path, hash }) => [path, hash])));
  return send(
    files.filter(({ hash }) => missing.has(hash)),
    [fileInMemory(KNOWN_FILES_ENTRY, Buffer.from(list))],
  ).catch((error: unknown) =>
    error instanceof ApiError && error.status === GONE_MEANWHILE ? send(files, []) : Promise.reject(error),
  );
}
