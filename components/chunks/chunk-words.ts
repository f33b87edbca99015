import type { ChunkGraph } from "@/lib/graph/chunks/chunk-graph";
import type { ChunkLink, LazyImport } from "@/lib/graph/chunks/chunk-links";
import { shortPathOf } from "@/lib/report/package-path";
import type { Entry, ReportFile } from "@/lib/report/types";
import { plural } from "@/lib/util/wording";

export const LINK_KINDS: Record<ChunkLink["kind"], string> = { import: "static", needs: "static", lazy: "lazy" };

const NOUNS: Record<Entry["kind"], [one: string, many: string]> = {
  entry: ["entry", "entries"],
  route: ["route", "routes"],
  page: ["page", "pages"],
};

/** What this build's entries are called. */
export const nounsOf = ([first]: readonly Entry[]): [one: string, many: string] => NOUNS[first?.kind ?? "entry"];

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
