import * as z from "zod";
import { FILE_KINDS } from "../report/file-kinds";
import { MAP_REPAIRS, NAME_ORIGINS, type Report } from "../report/types";
import { visitSchema } from "../toolchains/measurement/manifest";
import { federationApp } from "./federation-schemas";
import { count, finding, sizes } from "./size-schemas";

const reportModule = sizes.extend({
  path: z.string(),
  package: z.string().nullable(),
  packageRoot: z.string().optional(),
  workspace: z.string().optional().describe("The monorepo's own package that it is in."),
  isRuntime: z.boolean().optional().describe("A bundler added it."),
  mappedBytes: count,
  unusedBytes: count.optional(),
  sourceIndex: count.optional(),
  hash: z.string().optional(),
  sketch: z.string().optional(),
  idBytes: count.optional(),
  sharedBytes: count.optional(),
  moduleId: z.string().optional(),
});

const reportFile = sizes.extend({
  path: z.string(),
  kind: z.enum(FILE_KINDS),
  load: z.enum(["initial", "async", "unknown"]),
  isLegacy: z.boolean().optional().describe("Only browsers without ES modules load it."),
  map: z
    .object({
      path: z.string().nullable().describe("Null for an inline map."),
      pairedBy: z.enum(["inline", "comment", "debug-id", "name", "file-field"]),
      status: z.enum(["used", "invalid", "mismatch"]),
      shift: count.optional(),
      columnShift: z.int().optional(),
      repairs: z.array(z.enum(MAP_REPAIRS)).optional(),
      isEmpty: z.boolean().optional(),
      through: z.array(z.string()).optional(),
    })
    .optional(),
  debugId: z.string().optional(),
  checksum: z.string().optional(),
  label: z.string().optional().describe("What a chunk with a hashed name is: its route, module or main content."),
  refersTo: z.array(z.string()).optional().describe("The files whose hashed names it spells."),
  bareChecksum: z.string().optional().describe("Of its content without those hashes."),
  loader: z.string().optional().describe("The bundler whose chunk loader is in it."),
  transferred: count.optional().describe("In a measured build, its body's bytes on the wire."),
  unusedBytes: count.optional().describe("In a measured build, the bytes that no page ran."),
  thirdParty: z.string().optional().describe("The host that it came from, if that is not the measured site's."),
  isMapPublic: z.boolean().optional().describe("The measured site gives its map to anyone."),
  delivery: z.enum(["local", "remote"]).optional(),
  signature: z.enum(["verified", "unverified", "invalid"]).optional(),
  scriptId: z.string().optional(),
  parents: z.array(z.string()).optional(),
  hermes: z
    .object({
      version: count,
      functions: count,
      distinctBodies: count,
      strings: count,
      undecodedBodies: count.optional(),
      damagedEntries: count.optional(),
      largestStrings: z.array(z.object({ bytes: count, start: z.string() })),
    })
    .optional(),
  ram: z.object({ startupBytes: count, lazyBytes: count, lazyModules: count }).optional(),
  takes: z.array(z.object({ file: z.string(), modules: count })).optional(),
  asset: z.string().optional(),
  scale: z.number().optional(),
  dataSpans: z
    .array(
      z.object({
        start: count,
        end: count,
        module: z.string().optional(),
        reason: z.string().optional(),
        namedBy: z.enum(NAME_ORIGINS).optional(),
        sourceIndex: count.optional(),
      }),
    )
    .optional()
    .describe("Text that the map does not account for, such as JSON modules."),
  modules: z.array(reportModule),
  unattributed: z
    .array(sizes.extend({ reason: z.string() }))
    .describe("With the modules, these add up to the file exactly."),
});

const entry = sizes.extend({
  name: z.string(),
  kind: z.enum(["entry", "route", "page"]),
  declaredIn: z.string().nullable(),
  initialFiles: z.array(z.string()),
  asyncFiles: z.array(z.string()).describe("Shortened if the report has a `lazyGraph`."),
  lazyRoots: z.array(count).optional().describe("Places in `lazyGraph`. It can load all the files that they lead to."),
  transferred: count.optional().describe("For a measured page, its initial files' bytes on the wire."),
  unusedBytes: count.optional().describe("For a measured page, the bytes of its initial files that it did not run."),
  visit: visitSchema.optional(),
});

const reportPackage = sizes.extend({
  name: z.string(),
  copies: z.array(sizes.extend({ root: z.string(), version: z.string().nullable() })),
  files: z.array(z.string()),
});

const workspace = sizes.extend({
  name: z.string(),
  root: z.string(),
  nameFrom: z.enum(["package.json", "imports", "folder"]).describe("All but package.json are inferred."),
  files: z.array(z.string()),
});

const naming = z.object({
  packageRoots: z.record(z.string(), z.string()).optional(),
  contestedRoots: z.record(z.string(), z.number()).optional(),
  libraries: z.array(z.string()).optional(),
});

export const report = z
  .object({
    formatVersion: count,
    analyzerVersion: count,
    target: z.string().describe("Whose files these are, such as browser or server."),
    targets: z.array(z.object({ name: z.string() })).describe("All that the build has."),
    basis: z.enum(["files", "maps", "stats"]).describe("Only `files` has exact sizes and gzip sizes."),
    projectRoot: z.string().nullable(),
    naming: naming.optional().describe("What the whole build shows about the names of its sources."),
    totals: sizes,
    initial: sizes.nullable(),
    entries: z.array(entry),
    lazyGraph: z
      .array(z.object({ files: z.array(z.string()), next: z.array(count) }))
      .optional()
      .describe("Only with `compact`, or where whole `asyncFiles` would pass 512 MB. `next` are places in this list."),
    files: z.array(reportFile),
    packages: z.array(reportPackage),
    workspaces: z.array(workspace).optional(),
    findings: z.array(finding),
    federation: federationApp.optional(),
    leftOut: z.array(
      z.object({ path: z.string(), bytes: count, reason: z.string(), kind: z.string(), plainBytes: count.optional() }),
    ),
  })
  .meta({ id: "Report" }) satisfies z.ZodType<Report>;
