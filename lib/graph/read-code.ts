import type { BuildReader } from "../analysis/build-reader";
import type { Host } from "../analysis/host";
import type { Progress } from "../analysis/measure-shipped";
import { sumOf } from "../util/collections";
import { assemble, type AssembledGraph } from "./assemble";
import { readDeclaredGraph } from "./build-graph";
import type { Gap } from "./code-graph";
import { Draft } from "./draft";
import type { ImportGraph } from "./import-graph";
import { graphFromSources } from "./infer";
import { readSources, type Sources } from "./read-sources";
import { ScriptReader } from "./script-reader";
import { Statements } from "./statements";

export interface ReadOptions {
  onProgress?(progress: Progress): void;
}

/** Parses a build's scripts into the graph of their declarations. The code is read, never run. */
export async function readCode(reader: BuildReader, host: Host, options: ReadOptions = {}): Promise<AssembledGraph> {
  const { report } = reader;
  const sources = await readSources(reader);
  const declared = await readDeclaredGraph(reader);
  const inferred = graphFromSources(sources);
  const draft = new Draft(report, declared ?? inferred);
  addSources(draft, sources);
  if (declared) addUndeclaredImports(draft, inferred);
  for (const { code, file } of report.findings)
    if (code === "manifest-invalid") draft.gaps.push({ file, message: `${file} cannot be read, so it was not used.` });

  const scripts = await ScriptReader.start(reader, host, draft);
  const total = sumOf(report.files, ({ bytes }) => bytes) || 1;
  let done = 0;
  for (const [file, entry] of report.files.entries()) {
    options.onProgress?.({ path: entry.path, done: done / total });
    done += entry.bytes;
    const isCut = report.basis === "files" && entry.kind === "js" && (await scripts.cut(file, entry));
    if (!isCut) draft.addUncut(file);
  }
  await scripts.finish();
  draft.gaps.push(...gapsOfWholeBuild(draft));
  return assemble(draft);
}

function addSources(draft: Draft, { imports, exports }: Sources): void {
  for (const [path, statements] of imports) draft.statements[draft.moduleAt(path)] = new Statements(statements);
  for (const [path, names] of exports) draft.exports.set(draft.moduleAt(path), names);
}

/** Fills in for modules that the bundler's graph lacks, as when it followed a package's own maps. */
function addUndeclaredImports(draft: Draft, inferred: ImportGraph): void {
  const isUndeclared = (module: number): boolean => module >= draft.declared.modules.length;
  for (const edge of inferred.edges) {
    const from = draft.moduleAt(inferred.modules[edge.from]);
    const to = draft.moduleAt(inferred.modules[edge.to]);
    if (isUndeclared(from) || isUndeclared(to)) draft.declare({ ...edge, from, to });
  }
}

function gapsOfWholeBuild({ report, splitting }: Draft): Gap[] {
  const messages: string[] = [];
  if (splitting?.tablesSharedModules && report.findings.some(({ code }) => code === "unminified-output"))
    messages.push(
      "This bundler leaves unused declarations to the minifier, so without one it saves less than these figures.",
    );
  if (report.basis !== "files")
    messages.push("The build's code is absent, so whole modules are counted and not declarations.");
  return messages.map((message) => ({ message }));
}
