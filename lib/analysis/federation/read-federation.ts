import type { BuildFile } from "../../formats/build-file";
import type { FederationApp } from "../../report/federation-app";
import type { Report } from "../../report/types";
import { decodeUtf8 } from "../../sourcemap/encoding";
import { ScriptSet } from "../../toolchains/federation/script-set";
import type { CodeReader, FederationPlugin, FederationSurvey } from "../../toolchains/federation/wiring";
import { listOf } from "../../util/wording";
import { BuildReader } from "../build-reader";
import { readGeneratedFile } from "../generated-file";
import type { Host } from "../host";
import { describeApp } from "./describe-app";
import { locateSites } from "./locate-sites";
import { mergeEvidence } from "./merge-evidence";
import { outerApp } from "./outer-app";

export interface FederationClues {
  surveys: FederationSurvey[];
  /** The plugins whose marks were seen, and in which scripts. */
  marked: { plugin: FederationPlugin; paths: string[] }[];
}

interface Setup {
  path: string;
  app: string;
  reader: CodeReader;
}

/** A build's part in a federation, from its code and its manifests. Null if the clues lead to nothing. */
export async function readFederation(
  report: Report,
  input: readonly BuildFile[],
  { surveys, marked }: FederationClues,
  host: Host,
): Promise<FederationApp | null> {
  const reader = new BuildReader(report, input, host);
  const allScripts = await scriptsOf(reader);
  const allSetups = await findSetups(marked, allScripts);
  const allDeclarations = surveys.flatMap(({ declarations }) => declarations);

  const { owns, others } = outerApp([
    ...allSetups,
    ...allDeclarations.flatMap(({ path, kind, wiring }) =>
      kind === "manifest" ? { path, app: wiring.name ?? path } : [],
    ),
  ]);
  const scripts = allScripts.only(owns);
  const setups = allSetups.filter(({ path }) => owns(path));
  // A plugin that builds on another's code stands before it in the list, and reads both.
  const [first] = setups;
  const ofFirst = setups.filter(({ reader }) => reader === first.reader);
  const code = first?.reader.read(
    ofFirst.map(({ path }) => path),
    scripts,
  );
  const evidence = mergeEvidence(
    code,
    allDeclarations.filter(({ path }) => owns(path)),
    scripts,
  );
  if (!evidence) return null;

  const gaps = [...(evidence.wiring.gaps ?? [])];
  if (scripts.unreadable.length)
    gaps.push(`${listOf(scripts.unreadable)} could not be parsed, being too large or not valid JavaScript.`);
  if (others.length)
    gaps.push(`It holds the files of ${listOf(others)} too, which were left out. Give each app's folder by itself.`);
  const files = report.files.filter(({ path }) => owns(path));
  const app = describeApp(evidence, files, surveys.find(({ selectors }) => selectors)?.selectors);
  await locateSites(app, reader);
  // Through JSON, so that the facts are the same before and after they are stored.
  return JSON.parse(JSON.stringify({ ...app, ...(gaps.length > 0 && { gaps }) })) as FederationApp;
}

async function scriptsOf(reader: BuildReader): Promise<ScriptSet> {
  const texts = new Map<string, string>();
  const { basis, files } = reader.report;
  for (const { path, kind } of basis === "files" ? files : []) {
    const file = kind === "js" ? reader.fileAt(path) : null;
    // Read as a generated file, so that a signature at its end is left off.
    if (file) texts.set(path, decodeUtf8(readGeneratedFile(path, await file.read()).text.bytes));
  }
  return new ScriptSet(texts);
}

/** Each script goes to the first plugin that knows it. */
async function findSetups(marked: FederationClues["marked"], scripts: ScriptSet): Promise<Setup[]> {
  const setups = new Map<string, Setup>();
  for (const { plugin, paths } of marked) {
    const reader = await plugin.loadReader();
    for (const path of paths.toSorted()) {
      const app = setups.has(path) ? null : reader.identify(path, scripts);
      if (app !== null) setups.set(path, { path, app, reader });
    }
  }
  return [...setups.values()];
}
