import { packageAt } from "../../report/package-path";
import { unique } from "../../util/collections";
import { baseName } from "../../util/paths";
import type { GraphSink, ModuleNotes } from "../toolchain";
import { type Compilation, leavesOf, sourceNameOf, type StatsModule } from "./stats";

const DYNAMIC_REASON = /^(import\(\)|dynamic import|require\.ensure|new Worker)/;
const DATA_URL = /(^|\|)data:/;
/** As in `javascript/esm|/app/src/main.js`. */
const TYPE_PREFIX = /^[\w/-]+\|/;
/** What plugins call the modules that they make up: `virtual:routes`, `_virtual/helpers.js` or `__virtual_entry.js`. */
const VIRTUAL_NAME = /(^|\/)_*virtual[:_/-]/;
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
  const isData = DATA_URL.test(identifier ?? "");
  const loaders = isData ? [] : loadersIn(identifier ?? "");
  const bailouts = optimizationBailout.filter((text) => !text.includes("Cannot concat with")).slice(0, MOST_BAILOUTS);
  const isVirtual = isData || VIRTUAL_NAME.test(name ?? "");
  return {
    ...(loaders.length > 0 && { loaders }),
    ...(bailouts.length > 0 && { bailouts }),
    ...(isVirtual && { isVirtual }),
  };
}

/** An identifier has each loader's path and options, and then the file, with a `!` between them. */
function loadersIn(identifier: string): string[] {
  const chain = identifier.replace(TYPE_PREFIX, "").replaceAll("\\", "/").split("!").slice(0, -1);
  return chain
    .map((loader) => loader.split("?", 1)[0])
    .filter((loader) => /\w/.test(loader))
    .map((loader) => packageAt(loader)?.name ?? baseName(loader));
}
