import { createStore, del, get, set, update, type UseStore } from "idb-keyval";
import type { Progress } from "../analysis/measure-shipped";
import { ANALYZER_VERSION, type Report, type Sizes } from "../report/types";
import type { Given } from "./dropped-files";
import { fetchOwn } from "./fetch-own";
import { analyzeInWorker } from "./worker-handle";

/** A dropped build. It is kept in this browser only, so that its links survive a reload or a sign-in. */
export interface LocalBuild extends Given {
  id: string;
  report: Report;
}

export interface LocalBuildSummary {
  id: string;
  name: string;
  totals: Sizes;
  openedAt: string;
}

const FEDERATED_SAMPLES = ["shell", "catalog", "checkout"];

export const SAMPLES: Record<string, { name: string; archive: string }> = {
  sample: { name: "Sample shop 2.0", archive: "shop-v2.tgz" },
  "sample-previous": { name: "Sample shop 1.0", archive: "shop-v1.tgz" },
  ...Object.fromEntries(
    FEDERATED_SAMPLES.map((name) => [`sample-${name}`, { name: `Sample ${name}`, archive: `${name}.tgz` }]),
  ),
};

export const federationLink = (ids: string[]): string =>
  `/federation?builds=${ids.map((id) => `local:${id}`).join(",")}`;
export const SAMPLE_FEDERATION = federationLink(FEDERATED_SAMPLES.map((name) => `sample-${name}`));

const MOST_KEPT = 8;
const INDEX = "index";
const inMemory = new Map<string, LocalBuild>();
let store: UseStore | undefined;

/** Storage may be full or switched off. Then a build lasts only as long as its tab. */
async function persistently<T>(work: (store: UseStore) => Promise<T>): Promise<T | undefined> {
  try {
    return await work((store ??= createStore("chunkscope", "builds")));
  } catch {
    return undefined;
  }
}

async function analyzed(
  id: string,
  given: Given,
  onProgress: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<LocalBuild> {
  const build = {
    ...given,
    id,
    report: await analyzeInWorker({ kind: "given", files: given.files }, onProgress, signal),
  };
  inMemory.set(id, build);
  return build;
}

export const newLocalId = (): string =>
  [...crypto.getRandomValues(new Uint8Array(5))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

export async function addLocalBuild(
  id: string,
  given: Given,
  onProgress: (progress: Progress) => void,
  signal: AbortSignal,
): Promise<LocalBuild> {
  const build = await analyzed(id, given, onProgress, signal);
  void persistently(async (builds) => {
    await set(id, build, builds);
    const summary: LocalBuildSummary = {
      id,
      name: build.name,
      totals: build.report.totals,
      openedAt: new Date().toISOString(),
    };
    await update<LocalBuildSummary[]>(INDEX, (index = []) => [summary, ...index], builds);
    // What this tab has opened may all be on show at once, as the apps of a federation are.
    for (const old of (await listLocalBuilds()).slice(MOST_KEPT))
      if (!inMemory.has(old.id)) await forgetLocalBuild(old.id);
  });
  return build;
}

export async function listLocalBuilds(): Promise<LocalBuildSummary[]> {
  return (await persistently((builds) => get<LocalBuildSummary[]>(INDEX, builds))) ?? [];
}

export async function forgetLocalBuild(id: string): Promise<void> {
  inMemory.delete(id);
  await persistently(async (builds) => {
    await update<LocalBuildSummary[]>(INDEX, (index = []) => index.filter((summary) => summary.id !== id), builds);
    await del(id, builds);
  });
}

/** Analyses again a build that an earlier version kept, and keeps the result, so that it happens once. */
async function renewed(old: LocalBuild, signal: AbortSignal): Promise<LocalBuild> {
  const build = await analyzed(old.id, old, () => {}, signal);
  const { id, report } = build;
  void persistently(async (builds) => {
    await set(id, build, builds);
    await update<LocalBuildSummary[]>(
      INDEX,
      (index = []) => index.map((summary) => (summary.id === id ? { ...summary, totals: report.totals } : summary)),
      builds,
    );
  });
  return build;
}

export async function loadLocalBuild(id: string, signal: AbortSignal): Promise<LocalBuild> {
  const kept = inMemory.get(id) ?? (await persistently((builds) => get<LocalBuild>(id, builds)));
  if (kept?.report?.analyzerVersion === ANALYZER_VERSION) return kept;
  if (kept?.files) return renewed({ ...kept, id }, signal);
  if (!Object.hasOwn(SAMPLES, id)) {
    throw new Error(
      "This build was dropped into another browser, or has been removed from this one. Drop it again, and save it to a project for a link that others can open.",
    );
  }
  const { name, archive } = SAMPLES[id];
  const response = await fetchOwn(`/sample/${archive}`, { signal });
  if (!response.ok) throw new Error(`The sample could not be loaded (status ${response.status}).`);
  return analyzed(id, { name, files: [{ path: archive, blob: await response.blob() }] }, () => {}, signal);
}
