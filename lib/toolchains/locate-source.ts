import { shorten } from "../util/wording";
import { TOOLCHAINS } from "./list";
import { LONGEST_PATH, normalised, outOfUrl, type SourceLocation } from "./source-location";
import type { PackageRoots } from "./toolchain";

const HABITS = TOOLCHAINS.flatMap((toolchain) => toolchain.sources ?? []);

/** The packages whose folders some toolchain must know to place a source. */
export const ANCHOR_PACKAGES = HABITS.flatMap((habits) => habits.anchors ?? []);

const DATA_URL = /(?:^|\/)(data:[\w.+-]*\/?[\w.+-]*[;,].*)/s;
const LONGEST_LABEL = 80;

/** Where a source was, whichever tool named it. */
export function locateSource(name: string, roots: PackageRoots = {}): SourceLocation {
  const dataUrl = DATA_URL.exec(name.slice(0, 300));
  const isCode = dataUrl !== null || name.length > LONGEST_PATH * 8 || name.includes("\n");
  if (isCode) return { base: "other", path: shorten((dataUrl?.[1] ?? name).replace(/\s+/g, " "), LONGEST_LABEL) };

  const claimed = askToolchains(name.replaceAll("\\", "/"), roots);
  if (claimed.base === "other") return claimed;

  const { base, path: request } = outOfUrl(claimed);
  const path = HABITS.reduce((rest, habits) => habits.undecorate?.(rest) ?? rest, request);
  const location = normalised({ base, path });
  if (location.path || location.base === "absolute") return location;
  return { base, path: shorten(name, LONGEST_LABEL) };
}

function askToolchains(name: string, roots: PackageRoots): SourceLocation {
  for (const habits of HABITS) {
    const location = habits.locate?.(name, roots);
    if (location) return location;
  }
  return { base: "map", path: name };
}

/** The bundler's own code: every entry needs it, and some of these paths stand for different code in each file. */
export function isBundlerCode(path: string): boolean {
  return path.startsWith("data:") || HABITS.some((habits) => habits.isRuntime?.(path));
}
