import { totalOf } from "../report/sizes";
import type { Report, Sizes } from "../report/types";
import type { CodeGraph } from "./code-graph";
import { sizeLeaving } from "./shared-bytes";

/** What a build loses with some of its units, in whole bytes. */
export function sizeOfUnits(report: Report, graph: CodeGraph, leaving: readonly number[]): Sizes {
  const { bytes, gzip } = totalOf(leaving.map((index) => graph.units[index]));
  const staying = sharedWithOthers(report, graph, leaving);
  return { bytes: Math.round(bytes) - staying.bytes, gzip: Math.round(gzip) - staying.gzip };
}

/** In bytecode, their share of the strings and assets that a module which stays uses too. */
function sharedWithOthers(report: Report, { units, modules, shared }: CodeGraph, leaving: readonly number[]): Sizes {
  if (!shared) return totalOf([]);
  const places = new Set(leaving.map((index) => `${units[index].file} ${modules[units[index].module]}`));
  const leavers = report.files.flatMap((each, file) =>
    each.modules.filter(({ path }) => places.has(`${file} ${path}`)),
  );
  const [all, freed] = [totalOf(leavers), sizeLeaving(leavers, shared)];
  return { bytes: all.bytes - freed.bytes, gzip: all.gzip - freed.gzip };
}
