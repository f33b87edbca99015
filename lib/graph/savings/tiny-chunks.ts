import type { BuildReader } from "../../analysis/build-reader";
import type { Host } from "../../analysis/host";
import { groupBy, groupByEach, sumOf } from "../../util/collections";
import { formatBytes, listOf } from "../../util/wording";
import type { CodeGraph } from "../code-graph";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

const LARGEST = 4000;
const FEWEST = 5;

/** Small scripts that the same entries load at start. As one they would compress better, and need no imports of each other. */
export async function tinyChunks(context: SavingsContext, reader: BuildReader, host: Host): Promise<Candidate[]> {
  const { report, graph, draft } = context;
  const loaders = groupByEach(report.entries, ({ initialFiles }) => new Set(initialFiles));
  const loadersOf = (file: number): string[] => loaders.get(report.files[file].path)?.map(({ name }) => name) ?? [];
  const tiny = [...report.files.keys()].filter((file) => {
    const { kind, load, bytes, modules } = report.files[file];
    return kind === "js" && load === "initial" && bytes <= LARGEST && modules.length > 0 && !draft.uncut.has(file);
  });
  const envelopes = envelopesByFile(graph);

  const candidates: Candidate[] = [];
  for (const files of groupBy(tiny, (file) => loadersOf(file).join("\n")).values()) {
    if (files.length < FEWEST) continue;
    const paths = files.map((file) => report.files[file].path);
    const gain = sumOf(files, (file) => report.files[file].gzip) - (await gzipTogether(paths, reader, host));
    // One file's own wrapper and comment stay, and none of the others'.
    const merged = files.slice(1);
    const units = [...merged, ...merged.flatMap((file) => envelopes.get(file) ?? [])];
    candidates.push({
      kind: "tiny-chunks",
      subject: paths[0],
      title: `Merge ${files.length} tiny chunks that load together`,
      advice: `${listOf(loadersOf(files[0]), 2)} always loads ${listOf(paths, 2)}, none above ${formatBytes(LARGEST)}. As one file they take ${merged.length} requests fewer. Raise the bundler's smallest chunk size, or put them in one group.`,
      places: [],
      change: { units, gzip: gain - sumOf(units, (index) => graph.units[index].gzip) },
    });
  }
  return candidates;
}

/** What stands around a chunk's modules: the call that registers them, or its imports and exports. */
function envelopesByFile({ units }: CodeGraph): Map<number, number[]> {
  const holdsModules = new Set(units.filter(({ role }) => role === "module").map(({ holder }) => holder));
  const envelopes = [...units.keys()].filter((index) => units[index].role === "glue" && !holdsModules.has(index));
  return groupBy(envelopes, (index) => units[index].holder);
}

async function gzipTogether(paths: readonly string[], reader: BuildReader, host: Host): Promise<number> {
  const texts: string[] = [];
  for (const path of paths) {
    const { text, links } = (await reader.open(path)).generated;
    texts.push(text.slice(0, links.comments[0]?.start ?? text.bytes.length));
  }
  return (await host.gzip(new TextEncoder().encode(texts.join("")))).length;
}
