import { readAndroidResources } from "../formats/android-resources";
import { unpackArchive } from "../formats/archive";
import { blobOf, type BuildFile } from "../formats/build-file";
import { extensionOf } from "../util/paths";
import type { Toolchain } from "./toolchain";

export const isAppPackageName = (path: string): boolean => /\.(apk|aab|ipa)$/i.test(path);

const RESOURCE_TABLE = "resources.arsc";
const MARKERS = /^(classes\.dex|resources\.arsc|BundleConfig\.pb|Payload\/[^/]+\.app\/Info\.plist)$/;
// Where React Native's build steps put bundles and the assets that they require.
const FROM_JAVASCRIPT =
  /^((base\/)?(assets\/(?!dexopt\/)|res\/(drawable-\w*dpi[^/]*|raw)\/(?!(abc|notification|common)_))|Payload\/[^/]+\.app\/(assets\/|[^/]+\.(js)?bundle$))/;
const SHORTENED = /^res\/[^/]+$/;
const RESOURCE_NAME = /^[\w$.-]+$/;
const DENSITIES: Partial<Record<number, string>> = {
  120: "ldpi",
  160: "mdpi",
  240: "hdpi",
  320: "xhdpi",
  480: "xxhdpi",
  640: "xxxhdpi",
  0xfffe: "anydpi",
  0xffff: "nodpi",
};

/** Android and iOS packages: as files, or unpacked as if they were builds. */
export const appPackage: Toolchain = {
  unpack: withAppPackagesOpened,
  async survey(build) {
    if (!build.find(MARKERS).length) return null;
    const fullPathOf = await fullPathsIn(build.files.find(({ path }) => path === RESOURCE_TABLE));
    return {
      placeOf: (path) => (FROM_JAVASCRIPT.test(fullPathOf(path)) ? undefined : { leftOut: "native part of the app" }),
    };
  },
};

/** A release build renames `res/drawable-xhdpi-v4/logo.png` to the likes of `res/QA.png`. This undoes that. */
async function fullPathsIn(table: BuildFile | undefined): Promise<(path: string) => string> {
  const resources = readAndroidResources((await table?.read()) ?? new Uint8Array());
  const fullPaths = new Map<string, string>();
  const taken = new Set<string>();
  for (const [path, { type, name, density }] of resources) {
    if (!SHORTENED.test(path) || !RESOURCE_NAME.test(type + name)) continue;
    const folder = density ? `${type}-${DENSITIES[density] ?? `${density}dpi`}` : type;
    const version = density ? "-v4" : "";
    const file = extensionOf(path) ? `${name}.${extensionOf(path)}` : name;
    // Configurations that differ in more than density, such as night and day, must not get one path.
    let full = `res/${folder}${version}/${file}`;
    if (taken.has(full)) full = `res/${folder}${version}/${name}.${path.slice("res/".length)}`;
    taken.add(full);
    fullPaths.set(path, full);
  }
  return (path) => fullPaths.get(path) ?? path;
}

/** The bundles and assets inside an APK, AAB or IPA, under its own path. The native parts are never unpacked. */
async function openAppPackage(file: BuildFile): Promise<BuildFile[]> {
  const archive = blobOf(await file.read());
  const [table] = await unpackArchive(archive, file.path, (path) => path === RESOURCE_TABLE);
  const fullPathOf = await fullPathsIn(table);
  const inside = await unpackArchive(archive, file.path, (path) => FROM_JAVASCRIPT.test(fullPathOf(path)));
  return inside.map((each) => ({ ...each, path: `${file.path}/${fullPathOf(each.path)}` }));
}

/** Among scripts, an app package is a download that the site offers. Otherwise it is the build. */
async function withAppPackagesOpened(files: readonly BuildFile[]): Promise<readonly BuildFile[]> {
  if (!files.some(({ path }) => isAppPackageName(path)) || files.some(({ path }) => /\.([cm]?js|html)$/.test(path)))
    return files;
  return (await Promise.all(files.map((file) => (isAppPackageName(file.path) ? openAppPackage(file) : [file])))).flat();
}
