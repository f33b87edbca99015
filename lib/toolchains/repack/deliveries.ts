import { type BuildFile, rangeOf } from "../../formats/build-file";
import type { Delivery } from "../../report/types";
import { getOrCreate, unique } from "../../util/collections";
import { baseName } from "../../util/paths";

export interface RepackLayout {
  deliveries: Map<string, Delivery>;
  /** By the path of each copy, the file that is counted in its place. */
  originals: Map<string, string>;
}

// The folder above these is no evidence: it may have been renamed, or be the one that was given.
const GENERATED = /(?:^|\/)generated\/(android|(?:i|mac|tv|vision)os|windows)\/(.+)$/;
const REMOTE = /(?:^|\/)outputs?\/(android|ios|\w*os|windows)\/remotes?\/(.+)$/;
// A copy may have its map comment rewritten, which changes its size by a few bytes.
const REWRITTEN_COMMENT_BYTES = 100;

const MAIN_BUNDLE = /(^|\/)(index\.\w+\.bundle|main\.jsbundle)$/;
const ANDROID_RESOURCE = /(?:^|\/)((?:drawable-\w+|raw)\/[^/]+)$/;
const BEFORE_ASSETS_FOLDER = /^.*?(?=(?<![^/])assets\/)/;

/** What a file is called in Rspack's own output, wherever Re.Pack copied it. */
function generatedNameOf(path: string): string {
  if (MAIN_BUNDLE.test(path)) return "index.bundle";
  const resource = ANDROID_RESOURCE.exec(path)?.[1];
  if (resource) return resource;
  return path.endsWith(".bundle") ? baseName(path) : path.replace(BEFORE_ASSETS_FOLDER, "");
}

/** Re.Pack writes everything to one folder and copies each file into the app or among the remotes. Only place tells which. */
export async function readRepackLayout(shipped: readonly BuildFile[]): Promise<RepackLayout> {
  const layout: RepackLayout = { deliveries: new Map(), originals: new Map() };
  const platforms = unique(shipped.flatMap(({ path }) => (GENERATED.exec(path) ?? REMOTE.exec(path))?.[1] ?? []));
  if (!platforms.length || !shipped.some(({ path }) => path.endsWith(".bundle"))) return layout;

  const groups = new Map<string, { generated?: BuildFile; remote: BuildFile[]; local: BuildFile[] }>();
  for (const file of shipped) {
    const [generated, remote] = [GENERATED.exec(file.path), REMOTE.exec(file.path)];
    const platform =
      (generated ?? remote)?.[1] ??
      platforms.find((name) => platforms.length === 1 || `/${file.path}`.includes(`/${name}/`));
    const group = getOrCreate(
      groups,
      `${platform}/${(generated ?? remote)?.[2] ?? generatedNameOf(file.path)}`,
      () => ({ remote: [], local: [] }),
    );
    if (generated) group.generated = file;
    else (remote ? group.remote : group.local).push(file);
  }

  const isDeliveryKnown = [...groups.values()].some(
    ({ generated, remote, local }) => remote.length || (generated && local.length),
  );
  for (const [name, { generated, remote, local }] of groups) {
    if (!generated && !remote.length) continue;
    const [delivered] = [...remote, ...local];
    // The generated file has the map beside it, but if the copy was compiled or signed afterwards, the copy is what ships.
    const isAltered =
      delivered &&
      generated &&
      (Math.abs(delivered.size - generated.size) > REWRITTEN_COMMENT_BYTES ||
        (name.endsWith(".bundle") && !(await startAlike(delivered, generated))));
    const kept = generated && !isAltered ? generated : delivered;
    if (isDeliveryKnown)
      layout.deliveries.set(kept.path, remote.length || name.includes("/remote-assets/") ? "remote" : "local");
    for (const file of [generated ?? kept, ...remote, ...local])
      if (file !== kept) layout.originals.set(file.path, kept.path);
  }
  return layout;
}

/** Compiling a script changes even its first bytes. */
async function startAlike(a: BuildFile, b: BuildFile): Promise<boolean> {
  const startOf = async (file: BuildFile): Promise<string> => (await rangeOf(file)).head(8).join();
  return (await startOf(a)) === (await startOf(b));
}
