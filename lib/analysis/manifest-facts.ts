import { ZodError } from "zod";
import { rangeOf } from "../formats/build-file";
import { readCoverage, type ScriptCoverage } from "../formats/coverage";
import { jsonTextOf } from "../formats/json-document";
import { JsonSyntaxError, type RawJson } from "../sourcemap/json-scanner";
import type { BuildFacts } from "../toolchains/build-facts";
import { factsOfMetafile, readMetafile } from "../toolchains/esbuild/metafile";
import { federationOfStats, type StatsFederation } from "../toolchains/module-federation/stats";
import {
  CLIENT_REFERENCE_MANIFEST,
  mergeNextFacts,
  type NextFacts,
  readNextManifest,
} from "../toolchains/next/manifests";
import { readPluginRecord } from "../toolchains/plugin/record";
import { readViteManifest } from "../toolchains/vite/manifest";
import { factsOfWebpackStats } from "../toolchains/webpack/facts";
import { readWebpackStats } from "../toolchains/webpack/stats";
import type { Manifest } from "./inventory";

export interface SourcedFacts extends BuildFacts {
  /** The manifest's path. */
  from: string;
}

export interface ManifestFault {
  path: string;
  cause: string;
}

export interface ManifestReading {
  facts: SourcedFacts[];
  /** Null if there is no coverage file. */
  coverage: ScriptCoverage[] | null;
  federation?: StatsFederation;
  /** From the plugin: each package's folder and version. */
  versions?: [string, string][];
  faults: ManifestFault[];
}

/** Runs `read` on a manifest's JSON. A manifest that cannot be read is noted in `faults`, and gives undefined. */
export async function tryManifest<T>(
  { file }: Manifest,
  faults: ManifestFault[],
  read: (json: RawJson) => T | Promise<T>,
): Promise<T | undefined> {
  const bytes = await rangeOf(file);
  try {
    return await read(CLIENT_REFERENCE_MANIFEST.test(file.path) ? bytes : jsonTextOf(bytes));
  } catch (error) {
    if (error instanceof ZodError)
      faults.push({
        path: file.path,
        cause: `${error.issues[0].path.join(".") || "its content"} is not as its tool writes it`,
      });
    else if (error instanceof JsonSyntaxError) faults.push({ path: file.path, cause: error.message });
    else if (error instanceof SyntaxError || error instanceof RangeError)
      faults.push({ path: file.path, cause: "it is not valid JSON" });
    else throw error;
    return undefined;
  }
}

export async function readManifests(manifests: readonly Manifest[]): Promise<ManifestReading> {
  const reading: ManifestReading = { facts: [], faults: [], coverage: null };
  const { facts, faults } = reading;
  const next: (NextFacts & { from: string })[] = [];
  for (const manifest of manifests) {
    const from = manifest.file.path;
    await tryManifest(manifest, faults, async (json) => {
      if (manifest.kind === "webpack-stats") {
        const compilations = readWebpackStats(json);
        facts.push({ from, ...factsOfWebpackStats(compilations) });
        reading.federation ??= compilations.map(federationOfStats).find((found) => found !== null);
      } else if (manifest.kind === "esbuild-metafile") facts.push({ from, ...factsOfMetafile(readMetafile(json)) });
      else if (manifest.kind === "vite-manifest") facts.push({ from, ...readViteManifest(json) });
      else if (manifest.kind === "plugin-record")
        reading.versions = [...(reading.versions ?? []), ...Object.entries(readPluginRecord(json).versions)];
      else if (manifest.kind === "coverage") reading.coverage = [...(reading.coverage ?? []), ...readCoverage(json)];
      else if (manifest.kind === "next-manifest") next.push({ from, ...(await readNextManifest(from, json)) });
    });
  }
  if (next.length) facts.push({ from: next[0].from, ...mergeNextFacts(next) });
  return reading;
}
