import type { Metric } from "../report/types";
import { sumOf } from "../util/collections";
import { extensionOf } from "../util/paths";
import { plural } from "../util/wording";
import { changeIn } from "./changes";
import type { FileDiff } from "./types";

const FONTS = ["ttf", "otf", "woff", "woff2"];
const IMAGES = ["png", "jpg", "jpeg", "gif", "webp", "svg", "avif"];

/** How the assets that modules bring have changed. `what` is such as "19 fonts". */
export function assetChangeOf(files: readonly FileDiff[], metric: Metric): { delta: number; what: string } {
  const changed = files.filter(({ asset, status }) => asset !== undefined && status !== "unchanged");
  const areAll = (extensions: string[]): boolean =>
    changed.every(({ asset = "" }) => extensions.includes(extensionOf(asset)));
  let noun = "asset";
  if (areAll(FONTS)) noun = "font";
  else if (areAll(IMAGES)) noun = "image";
  return { delta: sumOf(changed, (file) => changeIn(file, metric).delta), what: plural(changed.length, noun) };
}
