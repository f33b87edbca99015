import { shorten } from "../util/wording";
import { TOOLCHAINS } from "./list";
import { decodeEscapes, LONGEST_PATH, normalised, outOfUrl, type SourceLocation } from "./source-location";
import type { PackageRoots } from "./toolchain";

const HABITS = TOOLCHAINS.flatMap((toolchain) => toolchain.sources ?? []);

/** The packages whose folders some toolchain must know to place a source. */
export const ANCHOR_PACKAGES = HABITS.flatMap((habits) => habits.anchors ?? []);

const DATA_URL = /(?:^|\/)(data:[\w.+-]*\/?[\w.+-]*[;,].*)/s;
/** The start of `"/home/ci/app/node_modules/x/index.js"`, up to `node_modules`. */
const CHECKOUT_IN_STRING = /(?<=["'])(?:\/|[a-z]:[\\/])[^"']*?(?=node_modules)/gi;
const LONGEST_LABEL = 80;

/** Where a source was, whichever tool named it. */
export function locateSource(name: string, roots: PackageRoots = {}): SourceLocation {
  const dataUrl = DATA_URL.exec(name.slice(0, LONGEST_PATH));
  const isCode = dataUrl !== null || name.length > LONGEST_PATH * 8 || name.includes("\n");
  if (isCode) return { base: "other", path: labelOf(dataUrl?.[1] ?? name.slice(0, LONGEST_PATH)) };

  const claimed = askToolchains(name.replaceAll("\\", "/"), roots);
  if (claimed.base === "other") return claimed;

  const request = outOfUrl(claimed);
  const path = HABITS.reduce((rest, habits) => habits.undecorate?.(rest) ?? rest, decodeEscapes(request.path));
  const location = normalised({ ...request, path });
  if (location.path || location.base === "absolute") return location;
  return { base: location.base, path: shorten(name, LONGEST_LABEL) };
}

/** Code that stands in for a name, short and without the folder of the checkout. */
function labelOf(code: string): string {
  return shorten(code.replace(CHECKOUT_IN_STRING, "").replace(/\s+/g, " "), LONGEST_LABEL);
}

function askToolchains(name: string, roots: PackageRoots): SourceLocation {
  for (const habits of HABITS) {
    const location = habits.locate?.(name, roots);
    if (location) return location;
  }
  return { base: "map", path: name };
}
