import { describeSizes, totalOf } from "../../report/sizes";
import { listOf, plural } from "../../util/wording";
import { collectPackages } from "../packages";
import { defineFinder, type FindingContext } from "./context";

export const legacyFiles = defineFinder(["legacy-files"], ({ files, readyMade }) => {
  const isReadyMade = new Set(readyMade);
  // No setting removes a file that a framework always ships.
  const legacy = files.filter(({ isLegacy, path }) => isLegacy && !isReadyMade.has(path));
  if (!legacy.length) return [];
  const cost = totalOf(legacy);
  const names = listOf(
    legacy.map(({ path }) => path),
    2,
  );
  const message = `Only browsers without ES modules load ${plural(legacy.length, "file")} (${names}). Their ${describeSizes(cost)} count towards the total, but not towards any initial load or as duplicates. If you no longer serve such browsers, turn the legacy build off.`;
  return [{ code: "legacy-files", severity: "info", file: legacy[0].path, cost, message }];
});

export function withoutLegacyFiles(context: FindingContext): FindingContext {
  const files = context.files.filter(({ isLegacy }) => !isLegacy);
  if (files.length === context.files.length) return context;
  const versions = context.packages.flatMap(({ copies }) =>
    copies.flatMap(({ root, version }): [string, string][] => (version ? [[root, version]] : [])),
  );
  const measured = context.measured.filter((_, index) => !context.files[index].isLegacy);
  return { ...context, files, measured, packages: collectPackages(files, context.namer, versions) };
}
