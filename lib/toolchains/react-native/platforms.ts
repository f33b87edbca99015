// A device loads one platform's files, so each platform of a build is a target.
import { getOrCreate, unique } from "../../util/collections";
import { baseName, folderOf } from "../../util/paths";
import type { Build } from "../build";
import { BROWSER, type Placement, type Survey } from "../toolchain";
import type { NativeBundle } from "./bundles";

/** The target of a build that does not say which platform it is for. */
const UNKNOWN_PLATFORM = "native";
/** Added to the platform for a script that lies beside its own bytecode. A device gets one of the two. */
const AS_SCRIPT = "-js";

const PLATFORMS = "android|ios|macos|tvos|visionos|windows";
const IN_NAME = new RegExp(String.raw`(?:^|[._-])(${PLATFORMS})(?=[._-])`);
const IN_FOLDERS = new RegExp(String.raw`^(?:.*/)?(${PLATFORMS})/`);
const IN_ANDROID_PACKAGE = /\.(apk|aab)\//i;
const APPLE_NAME = /\.jsbundle(\.|$)|\.ipa\//i;
const ANDROID_RESOURCE = /(^|\/)(drawable-[^/]+|raw)\/[^/]+$/;
const APPLE_ASSET = /(^|\/)assets\//;

function platformInPath(path: string): string | undefined {
  if (IN_ANDROID_PACKAGE.test(path)) return "android";
  return (IN_NAME.exec(baseName(path)) ?? IN_FOLDERS.exec(path))?.[1] ?? (APPLE_NAME.test(path) ? "ios" : undefined);
}

export function placeByPlatform(
  build: Build,
  bundles: readonly NativeBundle[],
): Pick<Survey, "placeOf" | "defaultTarget"> {
  const named = unique(bundles.flatMap(({ path }) => platformInPath(path) ?? []));
  const platforms = named.length ? named : [build.find(ANDROID_RESOURCE).length ? "android" : UNKNOWN_PLATFORM];
  const ofBundle = new Map(
    bundles.map(({ path, isCompiled }) => {
      const own = platformInPath(path);
      return [path, (own ? [own] : platforms).map((platform) => platform + (isCompiled ? AS_SCRIPT : ""))];
    }),
  );
  const targets = unique([...ofBundle.values()].flat());
  // A site may offer a bundle for download. All else is then the site's.
  if (build.find(/\.html?$/).length && build.find(/\.m?js$/).some((path) => !/(^|\/)assets\//.test(path)))
    return {
      placeOf: (path) => (ofBundle.has(path) ? { targets: ofBundle.get(path) ?? [] } : undefined),
      defaultTarget: BROWSER.target,
    };
  if (targets.length === 1) return { defaultTarget: targets[0] };

  const below = platformsByFolder(ofBundle);
  const placeOf = (path: string): Placement => {
    const own = ofBundle.get(path);
    if (own) return { targets: own };
    const likely = platformsOfOther(path, below);
    return { targets: targets.filter((target) => likely.includes(withoutScript(target))) };
  };
  return { placeOf, defaultTarget: platforms[0] };
}

const withoutScript = (target: string): string => target.replace(AS_SCRIPT, "");

/** For each folder, the platforms of the bundles in it, however deep. */
function platformsByFolder(ofBundle: ReadonlyMap<string, string[]>): Map<string, Set<string>> {
  const below = new Map<string, Set<string>>();
  for (const [path, targets] of ofBundle) {
    let folder = path;
    do {
      folder = folderOf(folder);
      for (const target of targets) getOrCreate(below, folder, () => new Set<string>()).add(withoutScript(target));
    } while (folder);
  }
  return below;
}

/** A map or asset is for the bundles nearest to it, as far as its own path allows. */
function platformsOfOther(path: string, below: ReadonlyMap<string, Set<string>>): string[] {
  const own = path.endsWith(".map") ? platformInPath(path) : undefined;
  if (own && below.get("")?.has(own)) return [own];
  let folder = folderOf(path);
  while (!below.has(folder)) folder = folderOf(folder);
  const near = [...(below.get(folder) ?? [])];
  if (near.length === 1) return near;
  if (ANDROID_RESOURCE.test(path) && near.includes("android")) return ["android"];
  return APPLE_ASSET.test(path) ? near.filter((platform) => platform !== "android") : near;
}
