import { packageAt } from "../../report/package-path";
import { unique } from "../../util/collections";
import type { GraphSink, ModuleNotes } from "../toolchain";
import { type Compilation, leavesOf, sourceNameOf, type StatsModule } from "./stats";

const DYNAMIC_REASON = /^(import\(\)|dynamic import|require\.ensure|new Worker)/;
const MOST_BAILOUTS = 8;

type Rename = (name: string) => string;

export function importsInStats(compilations: Compilation[], graph: GraphSink, rename: Rename): void {
  const pathOf: Rename = (name) => rename(sourceNameOf(name));
  for (const module of compilations.flatMap(({ modules }) =>
    modules.flatMap((outer) => unique([outer, ...leavesOf(outer)])),
  )) {
    if (module.moduleType === "runtime") continue;
    const path = pathOf(module.name ?? "");
    graph.addNotes?.(path, notesOf(module));
    for (const { type, resolvedModule, moduleName, active } of module.reasons) {
      const importer = resolvedModule ?? moduleName;
      if (importer && active) graph.addImport(pathOf(importer), path, DYNAMIC_REASON.test(type ?? ""));
      else if (!importer && type?.includes("entry")) graph.addEntry(path);
    }
  }
}

function notesOf({ identifier, name, optimizationBailout }: StatsModule): ModuleNotes {
  const isData = /(^|\|)data:/.test(identifier ?? "");
  const chain = isData
    ? []
    : (identifier ?? "")
        .replace(/^[\w/-]+\|/, "")
        .replaceAll("\\", "/")
        .split("!")
        .slice(0, -1);
  const loaders = chain
    .map((loader) => loader.replace(/\?.*/s, ""))
    .filter((loader) => /\w/.test(loader))
    .map((loader) => packageAt(loader)?.name ?? loader.slice(loader.lastIndexOf("/") + 1));
  const bailouts = optimizationBailout.filter((text) => !text.includes("Cannot concat with")).slice(0, MOST_BAILOUTS);
  const isVirtual = isData || /(^|\/)_*virtual[:_/-]/.test(name ?? "");
  return {
    ...(loaders.length > 0 && { loaders }),
    ...(bailouts.length > 0 && { bailouts }),
    ...(isVirtual && { isVirtual }),
  };
}
