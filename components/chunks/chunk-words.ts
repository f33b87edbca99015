import type { ChunkGraph } from "@/lib/graph/chunks/chunk-graph";
import type { ChunkLink, LazyImport } from "@/lib/graph/chunks/chunk-links";
import { shortPathOf } from "@/lib/report/package-path";
import type { ReportFile } from "@/lib/report/types";
import { plural } from "@/lib/util/wording";
import { nounsOf } from "../build/entry-nouns";

export const LINK_KINDS: Record<ChunkLink["kind"], string> = { import: "static", needs: "static", lazy: "lazy" };

export const placeOf = ({ importer, at }: LazyImport): string => shortPathOf(importer) + (at ? `:${at.line}` : "");

/** When it loads, and for whom. */
export function describeLoad(file: ReportFile, graph: ChunkGraph): string {
  const { entries } = graph.report;
  const starters = graph.startersOf(file);
  if (file.isLegacy) return "legacy";
  if (!starters.length) return file.load === "unknown" ? "not known" : "lazy";
  if (entries.length === 1) return "at start";
  if (starters.length === 1) return starters[0].name;
  const [one, many] = nounsOf(entries);
  return starters.length === entries.length ? `all ${many}` : plural(starters.length, one, many);
}
