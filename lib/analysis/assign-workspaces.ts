import { addSizes, largestFirst } from "../report/sizes";
import type { ReportFile, ReportWorkspace } from "../report/types";
import type { BuildFacts } from "../toolchains/build-facts";
import { getOrCreate } from "../util/collections";
import { originOf } from "./describe-file";
import type { MeasuredFile } from "./measure";
import type { ModuleNamer } from "./module-names";
import { findWorkspaces, type OwnSource, workspaceFinder } from "./workspaces";

/** Sets `workspace` on the modules of `files`, and adds each workspace up. */
export function assignWorkspaces(
  files: readonly ReportFile[],
  measured: readonly MeasuredFile[],
  namer: ModuleNamer,
  facts: readonly BuildFacts[],
): ReportWorkspace[] {
  const installed = new Set<string>();
  for (const { modules } of files)
    for (const module of modules) if (module.package !== null) installed.add(module.package);
  const declared = new Map(
    facts.flatMap(({ workspaces = [] }) => workspaces).map(([folder, name]) => [namer.pathOf(folder), name]),
  );
  const workspaceAt = workspaceFinder(findWorkspaces(ownSourcesOf(measured, namer), installed, declared));

  const totals = new Map<string, ReportWorkspace>();
  for (const file of files) {
    for (const module of file.modules) {
      const workspace = module.package === null && !module.isRuntime ? workspaceAt(module.path) : undefined;
      if (!workspace) continue;
      module.workspace = workspace.name;
      const total = getOrCreate(totals, workspace.name, () => ({ ...workspace, bytes: 0, gzip: 0, files: [] }));
      addSizes(total, module);
      if (total.files.at(-1) !== file.path) total.files.push(file.path);
    }
  }
  return [...totals.values()].sort(largestFirst);
}

function ownSourcesOf(measured: readonly MeasuredFile[], namer: ModuleNamer): OwnSource[] {
  const sources = measured.flatMap((file) =>
    file.sources.flatMap(({ name, importedNames = [] }) => {
      // Most sources are installed, and need not be named a second time.
      if (name.includes("node_modules/")) return [];
      const { path, package: place, isRuntime } = namer.nameOf(name, originOf(file));
      const height = namer.heightOf(name, originOf(file));
      return place || height === null || isRuntime ? [] : [{ path, height, importedNames, kind: file.kind }];
    }),
  );
  // Style sheets' maps are often written by another tool, from another folder, so only scripts show where the app is.
  const scripts = sources.filter(({ kind }) => kind !== "css");
  const appHeight = scripts.reduce((lowest, { height }) => Math.min(lowest, height), Infinity);
  return sources.map(({ path, height, importedNames, kind }) => ({
    path,
    importedNames,
    isOutside: kind !== "css" && height > appHeight,
  }));
}
