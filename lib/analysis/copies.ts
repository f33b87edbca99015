import type { BuildFile } from "../formats/build-file";
import { getOrCreate } from "../util/collections";
import { baseName, folderOf } from "../util/paths";
import { type FileHead, MAP_URL_START } from "./generated-file";
import type { Inventory } from "./inventory";

/** Of two copies the first is kept, so start with files that have maps beside them. */
export function bestCopiesFirst({ shipped, maps }: Inventory): BuildFile[] {
  const foldersWithMaps = new Set(maps.map((map) => folderOf(map.path)));
  const rank = (file: BuildFile): number => Number(!foldersWithMaps.has(folderOf(file.path)));
  return shipped.toSorted((a, b) => rank(a) - rank(b));
}

/** Spots a chunk that was copied elsewhere: the same bytes, under the same name or with the same map comment. */
export class CopyFinder {
  private readonly seen = new Map<string, BuildFile[]>();

  async originalOf(file: BuildFile, { kind, links }: FileHead): Promise<BuildFile | null> {
    if (kind === "asset") return null;
    const candidates = getOrCreate(
      this.seen,
      `${file.size}:${links.mapUrl?.slice(0, MAP_URL_START) ?? baseName(file.path)}`,
      () => [],
    );
    for (const candidate of candidates) {
      const bytes = await file.read();
      if ((await candidate.read()).every((byte, at) => byte === bytes[at])) return candidate;
    }
    candidates.push(file);
    return null;
  }
}
