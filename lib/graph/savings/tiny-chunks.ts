import type { BuildReader } from "../../analysis/build-reader";
import type { Host } from "../../analysis/host";
import { groupBy, sumOf } from "../../util/collections";
import { formatBytes, listOf } from "../../util/wording";
import type { SavingsContext } from "./context";
import type { Candidate } from "./saving";

const LARGEST = 4000;
const FEWEST = 5;

/** Small scripts that the same entries load at start. As one they would compress better, and need no imports of each other. */
export async function tinyChunks(context: SavingsContext, reader: BuildReader, host: Host): Promise<Candidate[]> {
  const { report, graph, draft } = context;
  const loaders = report.entries.map(({ name, initialFiles }) => ({ name, files: new Set(initialFiles) }));
  const loadersOf = (file: number): string[] =>
    loaders.filter(({ files }) => files.has(report.files[file].path)).map(({ name }) => name);
  const tiny = [...report.files.keys()].filter((file) => {
    const { kind, load, bytes, modules } = report.files[file];
    return kind === "js" && load === "initial" && bytes <= LARGEST && modules.length > 0 && !draft.uncut.has(file);
  });

  // What stands around a chunk's modules: the call that registers them, or its imports and exports.
  const holdsModules = new Set(graph.units.filter(({ role }) => role === "module").map(({ holder }) => holder));
  const envelopes = [...graph.units.keys()].filter(
    (index) => graph.units[index].role === "glue" && !holdsModules.has(index),
  );

  const candidates: Candidate[] = [];
  for (const files of groupBy(tiny, (file) => loadersOf(file).join("\n")).values()) {
    if (files.length < FEWEST) continue;
    const texts: string[] = [];
    for (const file of files) {
      const { text, links } = (await reader.open(report.files[file].path)).generated;
      texts.push(text.slice(0, links.comments[0]?.start ?? text.bytes.length));
    }
    const together = await host.gzip(new TextEncoder().encode(texts.join("")));
    // One file's own wrapper and comment stay, and none of the others'.
    const merged = new Set(files.slice(1));
    const units = [...merged, ...envelopes.filter((index) => merged.has(graph.units[index].holder))];
    const gain = sumOf(files, (file) => report.files[file].gzip) - together.length;
    candidates.push({
      kind: "tiny-chunks",
      subject: report.files[files[0]].path,
      title: `Merge ${files.length} tiny chunks that load together`,
      advice: `${listOf(loadersOf(files[0]), 2)} always loads ${listOf(
        files.map((file) => report.files[file].path),
        2,
      )}, none above ${formatBytes(LARGEST)}. As one file they take ${files.length - 1} requests fewer. Raise the bundler's smallest chunk size, or put them in one group.`,
      places: [],
      change: { units, gzip: gain - sumOf(units, (index) => graph.units[index].gzip) },
    });
  }
  return candidates;
}
