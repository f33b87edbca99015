import { kindByName } from "../../formats/file-kind";
import { groupBy, reachable } from "../../util/collections";
import type { BuildFacts, DeclaredEntry, DeclaredModule, DeclaredOutput } from "../build-facts";
import { type Compilation, leavesOf, sourceNameOf } from "./stats";

export function factsOfWebpackStats(compilations: Compilation[], from: string): BuildFacts {
  return {
    from,
    entries: compilations.flatMap(entriesOf),
    lazy: compilations.flatMap(({ chunks }) =>
      chunks.filter((chunk) => !chunk.initial).flatMap((chunk) => chunk.files),
    ),
    outputs: compilations.flatMap(outputsOf),
    chunks: compilations.flatMap(({ chunks }) =>
      chunks.flatMap(({ id, files, parents }) => files.map((file) => ({ file, id, parents }))),
    ),
  };
}

function entriesOf({ chunks, entrypoints }: Compilation): DeclaredEntry[] {
  const byId = new Map(chunks.map((chunk) => [chunk.id, chunk]));
  const filesOf = (chunkIds: Iterable<string>): string[] =>
    [...chunkIds].flatMap((chunkId) => byId.get(chunkId)?.files ?? []);
  const declared = Object.entries(entrypoints);
  if (!declared.length) {
    for (const chunk of chunks.filter(({ entry }) => entry))
      declared.push([chunk.names[0] ?? chunk.id, { chunks: [chunk.id, ...chunk.siblings], assets: [] }]);
  }
  return declared.map(([name, entrypoint]) => ({
    name,
    kind: "entry",
    initial: [...entrypoint.assets, ...filesOf(entrypoint.chunks)],
    lazy: filesOf(reachable(entrypoint.chunks, (chunkId) => byId.get(chunkId)?.children ?? [])),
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
      .map((module): DeclaredModule => ({ source: sourceNameOf(module.name ?? ""), bytes: module.size }));
    return { name, bytes: size, modules: inside, areModuleSizesRelative: true };
  });
}
