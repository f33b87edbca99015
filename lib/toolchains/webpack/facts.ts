import { kindByName } from "../../formats/file-kind";
import { groupBy } from "../../util/collections";
import { joinPath } from "../../util/paths";
import type { BuildFacts, DeclaredEntry, DeclaredModule, DeclaredOutput } from "../build-facts";
import { chunkNodes } from "../chunk-nodes";
import { SERVER } from "../toolchain";
import type { PlacedCompilation } from "./compilations";
import { type Compilation, leavesOf, sourceNameOf } from "./stats";

/** One set of facts for each compilation. */
export function factsOfWebpackStats(compilations: PlacedCompilation[], from: string): BuildFacts[] {
  const entries = compilations.map(entriesOf);
  const entryNames = groupBy(
    compilations.flatMap((each, index) => entries[index].map(({ name }) => ({ name, each }))),
    ({ name }) => name,
  );
  return compilations.map((compilation, index) => {
    const { chunks, folder, target } = compilation;
    const placed = (file: string): string => placedIn(folder, file);
    // Of entries with one name, the browser's keeps it, and the others take their compilation's too.
    const nameOf = (name: string): string => {
      const givesWay = (rival: PlacedCompilation): boolean =>
        rival.target === SERVER.target && target !== SERVER.target;
      const keepsIt = entryNames.get(name)?.every(({ each }) => each === compilation || givesWay(each));
      return keepsIt ? name : `${compilation.name || folder || index}/${name}`;
    };
    return {
      from,
      target,
      entries: entries[index].map((entry) => ({ ...entry, name: nameOf(entry.name) })),
      lazy: chunks.filter((chunk) => !chunk.initial).flatMap((chunk) => chunk.files.map(placed)),
      outputs: outputsOf(compilation).map((output) => ({ ...output, name: placed(output.name) })),
      chunks: chunks.flatMap(({ id, files, parents }) => files.map((file) => ({ file: placed(file), id, parents }))),
    };
  });
}

const placedIn = (folder: string | null, file: string): string =>
  folder === null ? file : `/${joinPath(folder, file)}`;

function entriesOf({ chunks, entrypoints, folder }: PlacedCompilation): DeclaredEntry[] {
  const byId = new Map(chunks.map((chunk) => [chunk.id, chunk]));
  const placed = (files: readonly string[] = []): string[] => files.map((file) => placedIn(folder, file));
  const filesOf = (chunkId: string): string[] => placed(byId.get(chunkId)?.files);
  const nodeOf = chunkNodes(filesOf, (chunkId) => byId.get(chunkId)?.children ?? []);
  const declared = Object.entries(entrypoints);
  if (!declared.length) {
    for (const chunk of chunks.filter(({ entry }) => entry))
      declared.push([chunk.names[0] ?? chunk.id, { chunks: [chunk.id, ...chunk.siblings], assets: [] }]);
  }
  return declared.map(([name, entrypoint]) => ({
    name,
    kind: "entry",
    initial: [...placed(entrypoint.assets), ...entrypoint.chunks.flatMap(filesOf)],
    lazy: [],
    lazyFrom: entrypoint.chunks.map(nodeOf),
  }));
}

function outputsOf({ assets, chunks, modules }: Compilation): DeclaredOutput[] {
  const placed = groupBy(
    modules.flatMap((module) => module.chunks.map((chunk) => ({ chunk, module }))),
    ({ chunk }) => chunk,
  );
  const chunksByFile = groupBy(
    chunks.flatMap((chunk) => chunk.files.map((file) => ({ file, chunk }))),
    ({ file }) => file,
  );
  return assets.map(({ name, size }) => {
    const isCss = kindByName(name.replace(/\?.*/, "")) === "css";
    const inside = (chunksByFile.get(name) ?? [])
      .flatMap(({ chunk }) => placed.get(chunk.id) ?? [])
      .filter(
        ({ module }) => Boolean(module.moduleType?.startsWith("css") ?? module.name?.startsWith("css ")) === isCss,
      )
      .flatMap(({ module }) => leavesOf(module))
      .map((module): DeclaredModule => ({
        source: sourceNameOf(module.name ?? ""),
        bytes: module.size,
        id: module.id,
      }));
    return { name, bytes: size, modules: inside, areModuleSizesRelative: true };
  });
}
