import { unpackArchive } from "../formats/archive";
import { blobOf, type BuildFile } from "../formats/build-file";
import type { Toolchain } from "./toolchain";

export const isAppPackageName = (path: string): boolean => /\.(apk|aab|ipa)$/i.test(path);

const MARKERS = /^(classes\.dex|BundleConfig\.pb|Payload\/[^/]+\.app\/Info\.plist)$/;
// Where React Native's build steps put bundles and the assets that they require.
const FROM_JAVASCRIPT =
  /^((base\/)?(assets\/(?!dexopt\/)|res\/(drawable-[a-z]*dpi[^/]*|raw)\/(?!(abc|notification|common)_))|Payload\/[^/]+\.app\/(assets\/|[^/]+\.(js)?bundle$))/;

/** Android and iOS packages: as files, or unpacked as if they were builds. */
export const appPackage: Toolchain = {
  unpack: withAppPackagesOpened,
  survey(build) {
    if (!build.find(MARKERS).length) return null;
    return { placeOf: (path) => (FROM_JAVASCRIPT.test(path) ? undefined : { leftOut: "native part of the app" }) };
  },
};

/** The bundles and assets inside an APK, AAB or IPA, under its own path. The native parts are never unpacked. */
async function openAppPackage(file: BuildFile): Promise<BuildFile[]> {
  const inside = await unpackArchive(blobOf(await file.read()), file.path, (path) => FROM_JAVASCRIPT.test(path));
  return inside.map((each) => ({ ...each, path: `${file.path}/${each.path}` }));
}

/** Among scripts, an app package is a download that the site offers. Otherwise it is the build. */
async function withAppPackagesOpened(files: readonly BuildFile[]): Promise<readonly BuildFile[]> {
  if (!files.some(({ path }) => isAppPackageName(path)) || files.some(({ path }) => /\.([cm]?js|html)$/.test(path)))
    return files;
  return (await Promise.all(files.map((file) => (isAppPackageName(file.path) ? openAppPackage(file) : [file])))).flat();
}
