import { type BuildFile, rangeOf } from "../../formats/build-file";
import { kindByName } from "../../formats/file-kind";
import { hasTextAt } from "../../sourcemap/encoding";
import { extensionOf } from "../../util/paths";
import type { Build } from "../build";
import { HERMES_MAGIC, isMetroScript, RAM_BUNDLE_MAGIC } from "../metro/marks";

export interface NativeBundle {
  path: string;
  /** It is a script, and the bytecode that was compiled from it is in the build too. */
  isCompiled: boolean;
}

const BUNDLE_NAME = /\.((js)?bundle|hbc)$/;
const MAP_SUFFIX = /(\.(packager|compiler))?\.map$/;
const WEB_FILE = /\.(html?|css)$/;
const HEAD_LENGTH = 32;
const SOURCE_HASH_START = 12;
// A folder of many scripts with no page is a library or a server, and is not worth opening each.
const MOST_SCRIPTS_OPENED = 12;

/** The build's React Native bundles: by their names, or by their first bytes where nothing speaks for the web. */
export async function findBundles({ files, paths }: Build): Promise<NativeBundle[]> {
  const named = files.filter(({ path }) => BUNDLE_NAME.test(path));
  const scripts = files.filter(
    ({ path }) => !BUNDLE_NAME.test(path) && (kindByName(path) === "js" || !extensionOf(path)),
  );
  const opensScripts = scripts.length <= MOST_SCRIPTS_OPENED && !files.some(({ path }) => WEB_FILE.test(path));
  const heads = new Map<BuildFile, Uint8Array>();
  for (const file of opensScripts ? [...named, ...scripts] : named) {
    const head = (await rangeOf(file)).head(HEAD_LENGTH).slice(0, HEAD_LENGTH);
    if (BUNDLE_NAME.test(file.path) || isBinary(head) || isMetroScript(head)) heads.set(file, head);
  }
  if (!heads.size && !scripts.length) {
    // The build has only maps.
    const mapped = [...paths].map((path) => path.replace(MAP_SUFFIX, "")).filter((path) => BUNDLE_NAME.test(path));
    return mapped.map((path) => ({ path, isCompiled: false }));
  }

  const bytecode = [...heads].filter(([, head]) => hasTextAt(head, 0, HERMES_MAGIC));
  const stems = new Set(bytecode.map(([{ path }]) => stemOf(path)));
  const sourceHashes = new Set(bytecode.map(([, head]) => head.subarray(SOURCE_HASH_START).join()));
  const bundles: NativeBundle[] = [];
  for (const [file, head] of heads) {
    const mayBeCompiled = bytecode.length > 0 && !isBinary(head);
    const isCompiled = mayBeCompiled && (stems.has(stemOf(file.path)) || sourceHashes.has(await sha1Of(file)));
    bundles.push({ path: file.path, isCompiled });
  }
  return bundles;
}

const isBinary = (head: Uint8Array): boolean =>
  hasTextAt(head, 0, HERMES_MAGIC) || hasTextAt(head, 0, RAM_BUNDLE_MAGIC);
const stemOf = (path: string): string => path.replace(/\.(hbc|js)$/, "");

/** Bytecode's header has this of its input. Browsers can hash only over HTTPS or on localhost. */
async function sha1Of(file: BuildFile): Promise<string> {
  if (!crypto.subtle) return "";
  return new Uint8Array(await crypto.subtle.digest("SHA-1", (await file.read()) as Uint8Array<ArrayBuffer>)).join();
}
