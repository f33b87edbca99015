import { withPlainFiles } from "../../../analysis/compressed";
import { type GeneratedFile, readGeneratedFile } from "../../../analysis/generated-file";
import { takeInventory } from "../../../analysis/inventory";
import { MapFinder, type Pairing } from "../../../analysis/pairing";
import type { BuildFile } from "../../../formats/build-file";
import { kindByName } from "../../../formats/file-kind";
import { nodeHost } from "../../../node/host";
import { readBuild } from "../../../node/read-build";
import { decodeDataUrl } from "../../../sourcemap/comments";
import { baseName } from "../../../util/paths";
import { digestOf } from "./site-files";

export interface PrivateMatch {
  /** Null for a file of the build that has none. */
  map: Uint8Array | null;
}

/** A deployment may take the comment that names the map off a file, or point it elsewhere. */
function codeDigestOf({ text, links }: GeneratedFile): string {
  let end = text.bytes.length;
  for (const comment of links.comments.toReversed()) if (!text.slice(comment.end, end).trim()) end = comment.start;
  return digestOf(text.slice(0, end).trimEnd());
}

/** The maps of the build that a site was deployed from. */
export class PrivateMaps {
  private constructor(
    private readonly finder: MapFinder,
    private readonly byDigest: Map<string, BuildFile>,
    private readonly byName: MapFinder,
  ) {}

  static async read(location: string): Promise<PrivateMaps> {
    const { files } = await withPlainFiles(await readBuild(location), nodeHost);
    const { shipped, maps } = await takeInventory(files);
    const byDigest = new Map<string, BuildFile>();
    for (const file of shipped.filter(({ path }) => kindByName(path) !== "asset"))
      byDigest.set(codeDigestOf(readGeneratedFile(file.path, await file.read())), file);
    // With no shipped files beside them, all maps may be taken by name: the site's paths are not the build's.
    return new PrivateMaps(new MapFinder(maps, shipped), byDigest, new MapFinder(maps, []));
  }

  /** By content, then by debug id, then by name. Others' scripts are called main.js too, so names count only on the site. */
  async find(served: GeneratedFile, isOnSite: boolean): Promise<PrivateMatch | null> {
    const twin = this.byDigest.get(codeDigestOf(served));
    const built = twin && readGeneratedFile(twin.path, await twin.read());
    const pairing = built && (await this.finder.find(built));
    if (built && pairing) return { map: (await pairing.mapFile?.read()) ?? decodeDataUrl(built.links.mapUrl ?? "") };
    if (built) return { map: null };

    const byId = await this.byName.find({ ...served, links: { mapUrl: null, debugId: served.links.debugId } });
    if (byId?.pairedBy === "debug-id") return matchOf(byId);
    const named = isOnSite ? await this.byName.find(served) : null;
    const stem = baseName(served.path).replace(/\.\w+$/, "");
    const isGuess = named?.pairedBy === "name" && !baseName(named.mapFile?.path ?? "").startsWith(`${stem}.`);
    return named && !isGuess ? matchOf(named) : null;
  }
}

const matchOf = async ({ mapFile }: Pairing): Promise<PrivateMatch | null> => mapFile && { map: await mapFile.read() };
