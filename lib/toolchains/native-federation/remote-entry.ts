import * as z from "zod";
import type { Consume } from "../../report/federation-app";
import { parseRaw } from "../../sourcemap/json-scanner";
import { folderOf, joinPath } from "../../util/paths";
import type { Build } from "../build";
import { DEFAULT_SCOPE } from "../federation/remote-use";
import type { Declaration, Wiring } from "../federation/wiring";
import { completeFromCode, isRemoteEntryAddress } from "./read-code";

const sharedSchema = z.object({
  packageName: z.string(),
  version: z.string().optional(),
  requiredVersion: z.string().optional(),
  singleton: z.boolean().default(false),
  strictVersion: z.boolean().default(false),
  shareScope: z.string().default(DEFAULT_SCOPE),
  outFileName: z.string().optional(),
  // The dense form has one row for all of a package's entry points.
  entries: z.record(z.string(), z.string()).default({}),
});

const remoteEntrySchema = z.object({
  name: z.string().default(""),
  shared: z.array(sharedSchema),
  exposes: z.array(z.object({ key: z.string(), outFileName: z.string() })),
});

/** The builder lists its own chunks among the shared packages. */
const INTERNAL_CHUNK = "@nf-internal/";

export async function declarationAt(path: string, build: Build): Promise<Declaration | undefined> {
  const entry = await build.readJson(path, (json) => remoteEntrySchema.parse(parseRaw(json)));
  if (!entry) return undefined;
  const folder = folderOf(path);
  const shared = entry.shared.filter(({ packageName }) => !packageName.startsWith(INTERNAL_CHUNK));
  const consumes = shared.map((row): Consume => ({
    name: row.packageName,
    scope: row.shareScope,
    version: row.version || null,
    requiredVersion: row.requiredVersion || null,
    singleton: row.singleton,
    strictVersion: row.strictVersion,
    eager: false,
    hasFallback: true,
    isCertain: true,
  }));
  const wiring: Wiring = {
    name: entry.name || null,
    toolchain: "Native Federation",
    rule: "same-version",
    container: { file: path, format: "module" },
    exposes: entry.exposes.map(({ key, outFileName }) => ({ key, files: [joinPath(folder, outFileName)] })),
    remotes: [],
    provides: consumes.map(({ name, scope, version }, index) => {
      const files = [shared[index].outFileName ?? [], Object.values(shared[index].entries)].flat();
      return { name, scope, version, eager: false, files: files.map((file) => joinPath(folder, file)) };
    }),
    consumes,
  };
  const listed = await listedRemotes(build, folder);
  return { path, kind: "manifest", wiring, complete: (scripts) => completeFromCode(wiring, listed, scripts) };
}

const REMOTE_LIST = /(manifest|remotes|federation)[^/]*\.json$/i;
const remoteListSchema = z.record(
  z.string(),
  z.union([z.string(), z.object({ url: z.string() }).transform(({ url }) => url)]),
);

/** A dynamic host fetches its remotes' addresses from a file, which is usually `federation.manifest.json`. */
async function listedRemotes(build: Build, folder: string): Promise<Map<string, string>> {
  const paths = build.find(REMOTE_LIST).filter((path) => path.startsWith(folder));
  for (const path of paths.sort((a, b) => a.split("/").length - b.split("/").length)) {
    if (!(await build.text(path)).includes("remoteEntry.json")) continue;
    const list = await build.readJson(path, (json) => remoteListSchema.safeParse(parseRaw(json)).data);
    const rows = Object.entries(list ?? {});
    if (rows.length && rows.every(([, address]) => isRemoteEntryAddress(address))) return new Map(rows);
  }
  return new Map();
}
