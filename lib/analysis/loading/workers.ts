import type { BuildFile } from "../../formats/build-file";
import type { ReportFile } from "../../report/types";
import { decodeText } from "../../sourcemap/encoding";
import { unique } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import { withMentioned } from "./mentions";

// `new Worker("/a.js")`, or as Vite writes it, `new Worker(""+new URL("a.js",import.meta.url))`.
const STARTS_WORKER =
  /(?:new (?:Shared)?Worker|serviceWorker\.register)\([^)]{0,40}?["'`]([^"'`\s]{1,500}\.m?js)["'`]/g;

/**
 * The scripts that a worker is started from by name, and their chunks. Such a worker is a build of its own, which can
 * share no code with the page. That matters only where some module is in two files, so other builds are not searched.
 */
export async function findWorkerFiles(
  files: readonly ReportFile[],
  shipped: readonly BuildFile[],
): Promise<Set<string>> {
  const scriptRows = files.filter(({ kind }) => kind === "js");
  const modules = scriptRows.flatMap((file) =>
    file.modules.filter(({ isRuntime }) => !isRuntime).map(({ path }) => path),
  );
  if (new Set(modules).size === modules.length) return new Set();

  const index = new PathIndex(scriptRows.map(({ path }) => path));
  const scripts = shipped.filter(({ path }) => index.has(path));
  const workers: string[] = [];
  for (const script of scripts)
    for (const [, url] of decodeText(await script.read()).matchAll(STARTS_WORKER))
      workers.push(index.resolve(url, script.path) ?? "");
  // A service worker names the page's own scripts, to cache them.
  const ofPage = new Set(files.filter(({ load }) => load === "initial").map(({ path }) => path));
  const withChunks = await Promise.all(
    unique(workers)
      .filter(Boolean)
      .map(async (worker) => {
        const mentioned = [...(await withMentioned([worker], scripts))];
        return mentioned.some((path) => ofPage.has(path)) ? [worker] : mentioned;
      }),
  );
  return new Set(withChunks.flat());
}
