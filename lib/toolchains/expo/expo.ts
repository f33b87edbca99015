// What `expo export` writes: a bundle for each platform, and the assets of them all, named by their hashes.
import { unique } from "../../util/collections";
import { BROWSER, type Placement, type Toolchain } from "../toolchain";
import { describeAssets } from "./assets";
import { ASSET_MAP, METADATA, type PlatformFiles, readAssetMaps, readPlatformFiles } from "./manifests";

const PLATFORM_CODE = /^(|.*?\/)_expo\/static\/js\/(\w+)\//;
const HASHED_ASSET = /^assets\/[0-9a-f]{32}$/;

const targetOf = (platform: string): string => (platform === "web" ? BROWSER.target : platform);

export const expo: Toolchain = {
  manifests: [METADATA, ASSET_MAP],
  async survey(build) {
    const code = [...build.paths].flatMap((path) => (path.includes("_expo/") && [PLATFORM_CODE.exec(path)]) || []);
    const listed = await readPlatformFiles(build);
    const roots = unique([...code.flatMap((match) => match?.[1] ?? []), ...listed.roots]);
    const targets = unique([...code.flatMap((match) => match?.[2] ?? []), ...listed.platforms]).map(targetOf);
    if (!targets.length) return null;
    const recorded = await readAssetMaps(build);
    return {
      placeOf: placerOf(roots, targets, listed),
      defaultTarget: targets.includes(BROWSER.target) ? BROWSER.target : targets[0],
      describe: (files, _facts, rows) => describeAssets(files, rows, recorded),
    };
  },
};

function placerOf(
  roots: readonly string[],
  targets: readonly string[],
  listed: PlatformFiles,
): (path: string) => Placement | undefined {
  const native = targets.filter((target) => target !== BROWSER.target);
  const innermostFirst = roots.toSorted((a, b) => b.length - a.length);
  return (path) => {
    const platform = PLATFORM_CODE.exec(path)?.[2];
    if (platform) return { target: targetOf(platform) };
    const platforms = listed.byPath.get(path.replace(/\.map$/, ""));
    if (platforms) return { targets: platforms.map(targetOf) };

    const root = innermostFirst.find((each) => path.startsWith(each));
    if (root === undefined || path.endsWith(".map")) return undefined;
    const isHashed = HASHED_ASSET.test(path.slice(root.length));
    const isListed = listed.roots.includes(root);
    // Without the list, nothing tells which platform needs which asset.
    if (isHashed && !isListed && native.length) return { targets: native };
    if (targets.includes(BROWSER.target) && !isHashed) return BROWSER;
    return isListed ? { leftOut: "not part of any platform's update" } : undefined;
  };
}
