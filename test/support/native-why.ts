import { buildImportGraph } from "@/lib/graph/build-graph";
import { ImportExplainer } from "@/lib/graph/why";
import { type Contents, readerOf } from "./fixtures";

export async function whyOf(contents: Contents, query: string) {
  const reader = await readerOf(contents);
  return new ImportExplainer(reader.report, await buildImportGraph(reader)).why(query);
}
