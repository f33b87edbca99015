import type { BuildFile } from "../../formats/build-file";
import type { ReportFile } from "../../report/types";
import { decodeText } from "../../sourcemap/encoding";
import { unique } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import type { MeasuredFile } from "../measure";
import { Mentions } from "./mentions";

/** A script that starts a worker holds one of these. They are looked for as it is measured, so no other is read again. */
export const WORKER_MARKS = ["new Worker(", "new SharedWorker(", "serviceWorker.register("];
// `new Worker("/a.js")`, or as Vite writes it, `new Worker(""+new URL("a.js",import.meta.url))`.
const STARTS_WORKER =
  /(?:new (?:Shared)?Worker|serviceWorker\.register)\([^)]{0,40}?["'`]([^"'`\s]{1,500}\.m?js)["'`]/g;

/**
 * The scripts that a worker is started from by name, and their chunks. Such a worker is a build of its own, which can
 * share no code with the page. That matters only where some module is in two files, so other builds are not searched.
 */
export async function findWorkerFiles(
  files: readonly ReportFile[],
  measured: readonly Pick<MeasuredFile, "path" | "marks">[],
  shipped: readonly BuildFile[],
): Promise<Set<string>> {
  const starters = new Set(
    measured.filter(({ marks }) => marks?.some((mark) => WORKER_MARKS.includes(mark))).map(({ path }) => path),
  );
  const scriptRows = files.filter(({ kind }) => kind === "js");
  if (!starters.size || !hasRepeatedModule(scriptRows)) return new Set();

  const index = new PathIndex(scriptRows.map(({ path }) => path));
  const scripts = shipped.filter(({ path }) => index.has(path));
  const workers = new Set<string>();
  for (const script of scripts.filter(({ path }) => starters.has(path))) {
    for (const [, url] of decodeText(await script.read()).matchAll(STARTS_WORKER)) {
      const worker = index.resolve(url, script.path);
      if (worker) workers.add(worker);
    }
  }
  // A service worker names the page's own scripts, to cache them.
  const ofPage = new Set(files.filter(({ load }) => load === "initial").map(({ path }) => path));
  const mentions = new Mentions(scripts);
  const withChunks = await mentions.from(await mentions.notLeadingTo([...workers], ofPage));
  return new Set([...workers, ...withChunks]);
}

function hasRepeatedModule(files: readonly ReportFile[]): boolean {
  const paths = files.flatMap((file) => file.modules.filter(({ isRuntime }) => !isRuntime).map(({ path }) => path));
  return unique(paths).length < paths.length;
}
