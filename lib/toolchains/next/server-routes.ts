import * as z from "zod";
import { packageAt } from "../../report/package-path";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { folderOf, joinPath } from "../../util/paths";
import type { Build } from "../build";
import type { BuildFacts, DeclaredEntry } from "../build-facts";
import { pathBelow, route } from "../routes";
import { SERVER } from "../toolchain";
import { routeOfAppPath } from "./output";

const TRACE_SUFFIX = ".nft.json";
const WRAPPERS = ["pages/_app.js", "pages/_document.js"];
const traceSchema = z.object({ files: z.array(z.string()) });
const edgeFunctions = z.record(z.string(), z.object({ name: z.string(), files: z.array(z.string()) })).default({});
const middlewareSchema = z.object({ middleware: edgeFunctions, functions: edgeFunctions });

const readTrace = (json: RawJson): string[] => traceSchema.parse(parseRaw(json)).files;

/** Beside each route's script, Next lists all the files that it needs when it is deployed as a function of its own. */
export async function readServerRoutes(build: Build, folder: string): Promise<BuildFacts> {
  const server = joinPath(folder, "server");
  const externals = new Set<string>();
  const withTraced = async (script: string): Promise<string[]> => {
    const traced = ((await build.readJson(script + TRACE_SUFFIX, readTrace)) ?? []).map((file) =>
      joinPath(folderOf(script), file),
    );
    for (const file of traced) externals.add(packageAt(file)?.name ?? "");
    return [script, ...traced].filter((path) => build.has(path)).map((path) => `/${path}`);
  };

  const entries: DeclaredEntry[] = [];
  for (const trace of build.find(/\.js\.nft\.json$/)) {
    const script = trace.slice(0, -TRACE_SUFFIX.length);
    const inner = pathBelow(server, script);
    if (inner === null || WRAPPERS.includes(inner) || !build.has(script)) continue;
    const isWrapped = inner.startsWith("pages/") && !inner.startsWith("pages/api/");
    const scripts = [script, ...(isWrapped ? WRAPPERS.map((name) => joinPath(server, name)) : [])];
    entries.push(route(routeOfScript(inner), (await Promise.all(scripts.map(withTraced))).flat()));
  }

  const edge = await build.readJson(joinPath(server, "middleware-manifest.json"), (json) =>
    middlewareSchema.parse(parseRaw(json)),
  );
  for (const { name, files } of [...Object.values(edge?.middleware ?? {}), ...Object.values(edge?.functions ?? {})])
    entries.push(
      route(
        routeOfScript(name),
        files.map((file) => `/${joinPath(folder, file)}`),
      ),
    );

  return {
    from: joinPath(folder, "build-manifest.json"),
    target: SERVER.target,
    entries,
    externals: [...externals],
    readyMade: build.find(/-manifest\.js$/).flatMap((path) => pathBelow(folder, path) ?? []),
  };
}

/** "app/(shop)/cart/page.js" and "pages/cart/index.js" answer "/cart". Middleware keeps its name. */
function routeOfScript(script: string): string {
  const name = script.replace(/\.js$/, "");
  if (name.startsWith("app/")) return routeOfAppPath(name.slice("app".length));
  return name.startsWith("pages/") ? name.slice("pages".length).replace(/\/index$/, "") || "/" : name;
}
