import type { BuildFile } from "../formats/build-file";
import { hashOf } from "../report/fingerprint";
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
  private readonly groups = new Map<string, Lookalikes>();

  async originalOf(file: BuildFile, { kind, links }: FileHead): Promise<BuildFile | null> {
    if (kind === "asset") return null;
    const key = `${file.size}:${links.mapUrl?.slice(0, MAP_URL_START) ?? baseName(file.path)}`;
    const group = this.groups.get(key);
    if (group) return group.originalOf(file);
    this.groups.set(key, new Lookalikes(file));
    return null;
  }
}

/** Files of one size and name. Most have no lookalike, so the first is not read until a second comes. */
class Lookalikes {
  private readonly byHash = new Map<string, BuildFile[]>();

  constructor(private readonly first: BuildFile) {}

  async originalOf(file: BuildFile): Promise<BuildFile | null> {
    if (!this.byHash.size) this.byHash.set(hashOf(await this.first.read()), [this.first]);
    const bytes = await file.read();
    const candidates = getOrCreate(this.byHash, hashOf(bytes), (): BuildFile[] => []);
    for (const candidate of candidates) {
      if ((await candidate.read()).every((byte, at) => byte === bytes[at])) return candidate;
    }
    candidates.push(file);
    return null;
  }
}
