// Coverage and CPU profiles, which join the build that they are dropped on.
import { looksLikeCoverage } from "../formats/coverage-shape";
import { jsonTextOf } from "../formats/json-document";
import { looksLikeProfile } from "../formats/profile-shape";
import type { GivenFile } from "./dropped-files";

const SNIFFED_BYTES = 16_384;

export const mayBeRecording = (name: string): boolean => /\.(json|json\.gz|cpuprofile)$/i.test(name);

/** DevTools compresses the traces that it saves. Null if the file is neither kind. */
export async function recordingIn(given: GivenFile): Promise<{ kind: "coverage" | "profile"; file: GivenFile } | null> {
  const file = /\.gz$/i.test(given.path) ? await gunzipped(given) : given;
  const head = jsonTextOf(new Uint8Array(await file.blob.slice(0, SNIFFED_BYTES).arrayBuffer()));
  if (looksLikeCoverage(head)) return { kind: "coverage", file };
  return /\.cpuprofile$/i.test(file.path) || looksLikeProfile(head) ? { kind: "profile", file } : null;
}

async function gunzipped(file: GivenFile): Promise<GivenFile> {
  const stream = file.blob.stream().pipeThrough(new DecompressionStream("gzip"));
  const blob = await new Response(stream).blob().catch(() => null);
  return blob ? { path: file.path.slice(0, -".gz".length), blob } : file;
}
