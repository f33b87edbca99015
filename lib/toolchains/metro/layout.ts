import { type Layout, type Owner, provenFor, sourceOf } from "../../formats/layout";
import { REASONS } from "../../report/reasons";
import type { GeneratedText } from "../../sourcemap/generated-text";
import { ramPathOf } from "../../sourcemap/metro-fields";
import type { SourceMap } from "../../sourcemap/types";
import type { MetroBundle, MetroModule } from "./bundle";
import { sourcesOfModules } from "./module-sources";

/** Gives each module all of its statement, mapped or not. The layout learns which source each module is. */
export function withWholeModules(
  mapped: Layout,
  text: GeneratedText,
  { modules }: MetroBundle,
  map: SourceMap | null,
): Layout {
  const layout = mapped.blank();
  layout.moduleSources = sourcesOf(modules, mapped, layout, map);
  let span = 0;
  const copyUpTo = (end: number, ownerOfGaps?: Owner): void => {
    for (; layout.length < end; span += Number(mapped.ends[span] <= end)) {
      const owner = mapped.owners[span];
      layout.claim(Math.min(end, mapped.ends[span]), owner < 0 ? (ownerOfGaps ?? owner) : owner);
    }
  };

  // Only a RAM bundle has anything before its first line.
  const [tableEnd] = text.lineStarts;
  const isRam = tableEnd > 0;
  if (isRam) copyUpTo(tableEnd, layout.reason(REASONS.ramTable));
  const hasPrelude =
    layout.sourceNames[0] === "__prelude__" && text.slice(text.lineStarts[0], text.lineStarts[0] + 6) === "var __";
  if (hasPrelude) copyUpTo(text.lineEnds[0], provenFor(0));
  modules.forEach(({ start, end }, index) => {
    copyUpTo(start);
    // A table entry ends in a NUL.
    copyUpTo(end + Number(isRam && text.bytes[end] === 0), provenFor(layout.moduleSources[index]));
  });
  copyUpTo(mapped.length);
  return layout;
}

function sourcesOf(modules: readonly MetroModule[], mapped: Layout, layout: Layout, map: SourceMap | null): number[] {
  let indexes: Map<string | null, number> | undefined;
  const sources = modules.map(({ id, start, end }): number | undefined => {
    for (let span = mapped.spanAt(start), last = mapped.spanAt(end - 1); span <= last; span++)
      if (mapped.owners[span] >= 0) return sourceOf(mapped.owners[span]);
    // Backwards, so that the first source of a name is the one that stays.
    indexes ??= new Map(layout.sourceNames.map((name, index) => [name, index] as const).reverse());
    return indexes.get((map && ramPathOf(map, id)) ?? "");
  });

  const taken = new Set([...mapped.owners.map(sourceOf), ...sources]);
  return sourcesOfModules(modules, sources, taken, layout, map);
}
