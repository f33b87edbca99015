import { createHash } from "node:crypto";
import { ApiError, type Client, type RequestOf } from "../../api/derived/client";
import { KNOWN_FILES_ENTRY } from "../../api/known-files";
import type { BuildInfo } from "../../api/schemas";
import { type BuildFile, chunksOf, fileInMemory } from "../../formats/build-file";
import { packArchive } from "../../formats/pack";
import { sumOf } from "../../util/collections";
import { formatBytes, plural } from "../../util/wording";
import { printNote, showProgress } from "../io/output";

type Target = Omit<RequestOf<"POST /projects/{slug}/builds">, "body">;

const GONE_MEANWHILE = 409;

/** Sends the contents that the project lacks, and names the rest by hash. */
export async function sendFiles(client: Client, target: Target, files: BuildFile[]): Promise<BuildInfo> {
  const hashes = new Map<string, string>();
  for (const file of files) {
    const hash = createHash("sha256");
    for await (const chunk of chunksOf(file)) hash.update(chunk);
    hashes.set(file.path, hash.digest("hex"));
  }
  const answer = await client.call("POST /projects/{slug}/contents", {
    slug: target.slug,
    body: { hashes: [...hashes.values()] },
  });
  const missing = new Set(answer.missing);
  const known = new Map([...hashes].filter(([, hash]) => !missing.has(hash)));

  const send = (sent: BuildFile[], extra: BuildFile[]): Promise<BuildInfo> => {
    const totalBytes = sumOf(sent, (file) => file.size);
    const spared = files.length - sent.length;
    printNote(
      `Uploading ${plural(sent.length, "file")} (${formatBytes(totalBytes)}) to ${target.slug}${spared ? `, which has the other ${spared}` : ""}`,
    );
    let sentBytes = 0;
    const body = packArchive([...sent, ...extra], (file) => {
      showProgress(`${Math.round((100 * sentBytes) / (totalBytes || 1))}% ${file.path}`);
      sentBytes += file.size;
    });
    return client.call("POST /projects/{slug}/builds", { ...target, body });
  };
  if (!known.size) return send(files, []);
  const list = fileInMemory(KNOWN_FILES_ENTRY, Buffer.from(JSON.stringify(Object.fromEntries(known))));
  return send(
    files.filter(({ path }) => !known.has(path)),
    [list],
  ).catch((error: unknown) =>
    error instanceof ApiError && error.status === GONE_MEANWHILE ? send(files, []) : Promise.reject(error),
  );
}
