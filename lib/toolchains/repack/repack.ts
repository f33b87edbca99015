import type { ReportFile } from "../../report/types";
import { unique } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import { baseName } from "../../util/paths";
import type { BuildFacts } from "../build-facts";
import type { ShippedFile, Toolchain } from "../toolchain";
import { readRepackLayout, type RepackLayout } from "./deliveries";
import { checkSignature, isSigned, readPublicKey, SIGNATURE_LENGTH } from "./signature";
import { repackSources } from "./sources";

const CHUNK_SUFFIX = /\.(chunk|container(\.js)?)\.bundle$/;
// A chunk's first statement is `(self.webpackChunkapp = …).push([["id"], …`.
const PUSHED_CHUNK_ID = /\.push\(\[\s*\[\s*"?([^"\],]+)/;

export const isRepackChunk = (path: string): boolean => CHUNK_SUFFIX.test(path);

export const repack: Toolchain = {
  sources: repackSources,
  signature: {
    lengthIn: (bytes) => (isSigned(bytes) ? SIGNATURE_LENGTH : 0),
    check: async (bytes, pem) => checkSignature(bytes, pem ? await readPublicKey(pem) : undefined),
  },
  async survey(build) {
    const layout = await readRepackLayout(build.files);
    return {
      placeOf(path) {
        const original = layout.originals.get(path);
        return original === undefined ? undefined : { copyOf: original };
      },
      describe: (files, facts) => describeChunks(files, facts, layout),
    };
  },
};

function describeChunks(
  files: readonly ShippedFile[],
  facts: readonly BuildFacts[],
  { deliveries }: RepackLayout,
): Map<string, Partial<ReportFile>> {
  const index = new PathIndex(files.map(({ path }) => path));
  const declared = new Map(
    facts.flatMap(({ chunks = [], from }) => chunks.map((chunk) => [index.resolve(chunk.file, from), chunk] as const)),
  );
  const fields = new Map<string, Partial<ReportFile>>();
  for (const { path, opening = "" } of files) {
    const delivery = deliveries.get(path);
    const row: Partial<ReportFile> = delivery ? { delivery } : {};
    if (isRepackChunk(path)) {
      const chunk = declared.get(path);
      row.scriptId = chunk?.id ?? PUSHED_CHUNK_ID.exec(opening)?.[1] ?? baseName(path).replace(CHUNK_SUFFIX, "");
      if (chunk) row.parents = unique(chunk.parents);
    }
    fields.set(path, row);
  }
  return fields;
}
