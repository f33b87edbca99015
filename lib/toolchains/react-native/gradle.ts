// An Android app's `build` folder, as Gradle leaves it.
import { unique } from "../../util/collections";
import type { Placement, Toolchain } from "../toolchain";

/** The folder of one variant's task, by React Native's newer and older names for it. */
const TASK = String.raw`(?:createBundle(\w+)JsAndAssets|react/(\w+(?:/(?:release|debug))?))`;
const BUNDLE = new RegExp(String.raw`^(|.*?/)(?:generated/)?assets/${TASK}/[^/]+\.bundle$`);
const OUTPUT = new RegExp(String.raw`^(?:generated/)?(?:assets|res)/${TASK}/`);
const MAPS = new RegExp(String.raw`^(?:generated/|intermediates/)?sourcemaps/${TASK}/`);

/** "ProdRelease", "prodRelease" and "prod/release" are one variant. */
const variantOf = ([newer, older]: (string | undefined)[]): string =>
  (newer ?? older ?? "").replace("/", "").toLowerCase();

interface GradleFolder {
  root: string;
  variants: string[];
}

function findFolder(paths: Iterable<string>): GradleFolder | null {
  const bundles = [...paths].filter((path) => path.endsWith(".bundle")).flatMap((path) => [BUNDLE.exec(path) ?? []]);
  const root = bundles.find((match) => match.length)?.[1];
  if (root === undefined) return null;
  return {
    root,
    variants: unique(bundles.filter((match) => match[1] === root).map((match) => variantOf(match.slice(2)))),
  };
}

/** The variant that a file is a bundle, asset or map of. Null for Gradle's other files, undefined for those outside. */
function variantAt(path: string, { root }: GradleFolder): string | null | undefined {
  const inside = path.slice(root.length);
  if (!path.startsWith(root) || !inside.includes("/")) return undefined;
  const match = OUTPUT.exec(inside) ?? MAPS.exec(inside);
  return match && variantOf(match.slice(1));
}

export const gradle: Toolchain = {
  // Classes, native libraries and further copies of the bundle come to gigabytes.
  clutter(paths) {
    const folder = findFolder(paths);
    return (path) => folder !== null && variantAt(path, folder) === null;
  },
  survey(build) {
    const folder = findFolder(build.paths);
    if (!folder) return null;
    const targetOf = (variant: string): string => (folder.variants.length > 1 ? `android-${variant}` : "android");
    const placeOf = (path: string): Placement | undefined => {
      const variant = variantAt(path, folder);
      return variant ? { target: targetOf(variant) } : undefined;
    };
    return { placeOf, defaultTarget: targetOf(folder.variants[0]) };
  },
};
