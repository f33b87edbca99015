import { withoutHashes } from "../report/hashed-names";
import { innerPathOf, moduleKeyOf } from "../report/module-keys";
import { totalOf } from "../report/sizes";
import type { Report, ReportFile, ReportModule, Sizes } from "../report/types";
import { groupBy, sumOf } from "../util/collections";
import { baseName } from "../util/paths";
import { Matcher, type Pair } from "./changes";
import { findMoves } from "./moved-modules";

/** A module across all the files of a build that hold it. */
export interface WholeModule extends Sizes {
  module: ReportModule;
  places: { file: ReportFile; module: ReportModule }[];
  idBytes: number;
}

/** Where tools keep what they generate, such as `.nuxt/` or `.vinxi/`. */
const IN_HIDDEN_FOLDER = /^\.[^./]/;

function wholeModulesOf(report: Report): WholeModule[] {
  const places = report.files.flatMap((file) => file.modules.map((module) => ({ file, module })));
  return [...groupBy(places, ({ module }) => moduleKeyOf(module)).values()].map(wholeOf);
}

function wholeOf(places: WholeModule["places"]): WholeModule {
  return {
    module: places[0].module,
    places,
    ...totalOf(places.map(({ module }) => module)),
    idBytes: sumOf(places, ({ module }) => module.idBytes ?? 0),
  };
}

/** The module as the head has it, or else the base. */
export function moduleOf({ base, head }: Pair<WholeModule>): ReportModule {
  const side = head ?? base;
  if (!side) throw new Error("A pair of modules has neither side.");
  return side.module;
}

/** The pairs as they would be without some files. */
export function outsideOf(
  files: ReadonlySet<ReportFile>,
  pairs: readonly Pair<WholeModule>[],
): readonly Pair<WholeModule>[] {
  if (!files.size) return pairs;
  const restOf = (side: WholeModule | null): WholeModule | null => {
    const places = side?.places.filter(({ file }) => !files.has(file)) ?? [];
    return places.length ? wholeOf(places) : null;
  };
  return pairs
    .map(({ base, head }) => ({ base: restOf(base), head: restOf(head) }))
    .filter(({ base, head }) => base ?? head);
}

export function matchModules(base: Report, head: Report): Pair<WholeModule>[] {
  const inPackage = ({ module }: WholeModule): string | false =>
    module.package !== null && `${module.package}\n${innerPathOf(module)}`;
  const matcher = new Matcher(wholeModulesOf(base), wholeModulesOf(head))
    // Hoisting can swap two copies of a package, so the same text counts for more than the same place.
    .byKey((each) => inPackage(each) && each.module.hash && `${moduleKeyOf(each.module)}\n${each.module.hash}`)
    .byKey((each) => inPackage(each) && each.module.hash && `${inPackage(each)}\n${each.module.hash}`)
    .byKey(({ module }) => moduleKeyOf(module))
    .byKey(inPackage)
    .byKey(({ module }) => module.hash && `${module.package}\n${baseName(module.path)}\n${module.hash}`)
    .byKey(({ module }) => module.sketch && `${module.package}\n${module.hash}`)
    // A server's sources are often the hashed output of an earlier step.
    .byKey(({ module }) => IN_HIDDEN_FOLDER.test(module.path) && withoutHashes(module.path));

  const [removed, added] = [matcher.base, matcher.head].map((side) =>
    [...side].filter(({ module }) => module.package === null),
  );
  return matcher.byScore(findMoves(removed, added)).all();
}
