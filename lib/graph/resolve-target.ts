import { BUNDLER_RUNTIME } from "../report/owners";
import type { Report } from "../report/types";
import { unique } from "../util/collections";
import { InputError } from "../util/input-error";
import { baseName, commonPrefixLength } from "../util/paths";
import { listOf } from "../util/wording";

export const TARGET_KINDS = ["package", "workspace", "runtime", "module"] as const;

export interface Target {
  /** The name or module path that the question was taken to mean. */
  target: string;
  kind: (typeof TARGET_KINDS)[number];
}

/** What a person, or a report's own name for something, means. `unshipped` are what only the import graph has. */
export function resolveTarget(
  query: string,
  report: Report,
  unshipped: { paths: readonly string[]; packages: readonly (string | undefined)[] },
): Target {
  const modules = report.files.flatMap((file) => file.modules);
  const paths = unique([...modules.map(({ path }) => path), ...unshipped.paths]);
  const workspaces = report.workspaces ?? [];
  const hasRuntime = modules.some((module) => module.isRuntime);

  // A path may hold a backslash, so the query is tried as it is before it is read as a Windows path.
  const wanted = query.replaceAll("\\", "/").replace(/^\.\//, "");
  for (const name of [query, wanted]) {
    if (report.packages.some((found) => found.name === name)) return { target: name, kind: "package" };
    const workspace = workspaces.find((found) => [found.name, found.root, `${found.root}/`].includes(name));
    if (workspace) return { target: workspace.name, kind: "workspace" };
    if (paths.includes(name)) return { target: name, kind: "module" };
  }
  if (hasRuntime && [BUNDLER_RUNTIME, "runtime"].includes(wanted)) return { target: BUNDLER_RUNTIME, kind: "runtime" };

  const found = paths.filter((path) => path.endsWith(`/${wanted}`));
  if (found.length === 1) return { target: found[0], kind: "module" };
  if (found.length) throw new InputError(`${query} could be ${listOf(found)}. Give more of its path.`);
  if (unshipped.packages.includes(wanted)) return { target: wanted, kind: "package" };

  const names = [...report.packages, ...workspaces].map(({ name }) => name);
  const near = [...names, ...paths].filter(
    (name) => name.includes(wanted) || isOneTypoApart(baseName(name), baseName(wanted)),
  );
  throw new InputError(`This build has no package or module ${query}.${near.length ? ` It has ${listOf(near)}.` : ""}`);
}

/** A letter more, less or other, or two that changed places. */
function isOneTypoApart(name: string, typed: string): boolean {
  const same = commonPrefixLength([...name], [...typed]);
  const [a, b] = [name.slice(same), typed.slice(same)];
  const isSwap = a[0] === b[1] && a[1] === b[0] && a.slice(2) === b.slice(2);
  return isSwap || a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1);
}
