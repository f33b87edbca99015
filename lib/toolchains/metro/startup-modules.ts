import type { Report, ReportModule } from "../../report/types";
import { unique } from "../../util/collections";
import { InputError } from "../../util/input-error";

export interface StartupModules {
  /** In the order in which they were loaded. */
  modules: ReportModule[];
  /** Ids in the log that the build lacks, a sign that it comes from another build. */
  unknownIds: string[];
}

// The time and process ids that start a log line are numbers too, so an id must follow a word for it.
const LOGGED_ID = /\b(?:module(?: with)?(?: id)?|id|nativeRequire)\W{1,4}(\d+)(?![.:]\d)|\b(\d+)\.js\b/gi;

/** The modules that a device's log says were loaded. It may hold ids in prose, bare ids, or paths. */
export function startupModulesOf(report: Report, log: string): StartupModules {
  const all = report.files.flatMap((file) => file.modules).filter(({ moduleId }) => moduleId !== undefined);
  if (!all.length)
    throw new InputError("This build has no Metro module ids. Give a RAM bundle or a Metro bundle, with its map.");
  const byId = new Map(all.map((module) => [module.moduleId, module]));
  const byPath = new Map(all.map((module) => [module.path, module]));
  const logged = /^[\d\s,;[\]]*$/.test(log)
    ? (log.match(/\d+/g) ?? [])
    : [...log.matchAll(LOGGED_ID)].map(([, id, file]) => id ?? file);
  const ids = unique(logged.map((id) => String(Number(id))));
  const modules = unique([
    ...ids.flatMap((id) => byId.get(id) ?? []),
    ...log.split(/[\s"',[\]]+/).flatMap((word) => byPath.get(word) ?? []),
  ]);
  if (!modules.length)
    throw new InputError(
      "The log names no module of this build. It needs lines like “Loading RAM bundle module with ID: (12)”, bare ids, or module paths.",
    );
  return { modules, unknownIds: ids.filter((id) => !byId.has(id)) };
}

/** The file that Metro's `preloadedModules` option is usually fed from. */
export const modulePathsFile = ({ modules }: StartupModules): string =>
  `module.exports = ${JSON.stringify(
    modules.map(({ path }) => path),
    null,
    2,
  )};\n`;
