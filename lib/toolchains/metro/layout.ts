import { type Layout, type Owner, provenFor, sourceOf } from "../../formats/layout";
import { namelessSourceOf } from "../../formats/module-table";
import { REASONS } from "../../report/reasons";
import type { GeneratedText } from "../../sourcemap/generated-text";
import { ramPathOf } from "../../sourcemap/metro-fields";
import type { SourceMap } from "../../sourcemap/types";
import type { MetroBundle, MetroModule } from "./bundle";

const ASSET = /httpServerLocation"?: ?"\/assets\/?([^"]*)".*?\bname"?: ?"([^"]+)",\s*"?type"?: ?"(\w+)"/s;

/** Gives each module all of its statement, mapped or not. The layout learns which source each module is. */
export function withWholeModules(
  mapped: Layout,
  text: GeneratedText,
  { modules }: MetroBundle,
  map: SourceMap | null,
): Layout {
  const layout = mapped.blank();
  layout.moduleSources = sourcesOf(modules, mapped, layout, text, map);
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

function sourcesOf(
  modules: readonly MetroModule[],
  mapped: Layout,
  layout: Layout,
  text: GeneratedText,
  map: SourceMap | null,
): number[] {
  const sourceCount = layout.sourceNames.length;
  const sources = modules.map(({ id, start, end }): number | undefined => {
    for (let span = mapped.spanAt(start), last = mapped.spanAt(end - 1); span <= last; span++)
      if (mapped.owners[span] >= 0) return sourceOf(mapped.owners[span]);
    const index = layout.sourceNames.indexOf((map && ramPathOf(map, id)) ?? "");
    return index < 0 ? undefined : index;
  });

  // JSON modules have no mappings, but the map lists its sources in the bundle's order.
  const taken = new Set([...mapped.owners.map(sourceOf), ...sources]);
  const adopt = (index: number, neighbour: number | undefined, step: number): void => {
    const source = (neighbour ?? NaN) + step;
    if (sources[index] === undefined && source >= 0 && source < sourceCount && !taken.has(source))
      taken.add((sources[index] = source));
  };
  for (let index = 1; index < modules.length; index++) adopt(index, sources[index - 1], 1);
  for (let index = modules.length - 2; index >= 0; index--) adopt(index, sources[index + 1], -1);

  const nameWithoutMap = ({ id, start, end, verboseName }: MetroModule): string => {
    const asset = end - start < 2000 && ASSET.exec(text.slice(start, end));
    return (
      verboseName ??
      (asset ? `${asset[1] || "."}/${asset[2]}.${asset[3]}` : /\.\w+$/.test(id) ? id : namelessSourceOf(id))
    );
  };
  return sources.map((source, index) => source ?? layout.sourceNames.push(nameWithoutMap(modules[index])) - 1);
}
