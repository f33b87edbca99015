import { useMemo } from "react";
import { GROWN, NO_MODULE, type Tint } from "@/lib/client/colours";
import { useCpuTime, useProfiles } from "@/lib/client/use-cpu-time";
import { useView } from "@/lib/client/view-state";
import { moduleKeyOf } from "@/lib/report/module-keys";
import { lineageOf, type Tree, type TreeNode } from "@/lib/report/tree";
import type { CpuTime } from "@/lib/symbolicate/cpu/cpu-time";
import { groupBy, sumOf } from "@/lib/util/collections";

export interface CpuColours {
  timeOf(node: TreeNode): number;
  tintOf(node: TreeNode): Tint;
}

const STEPS = 8;

function coloursOf(tree: Tree, { modules }: CpuTime, isByFile: boolean): CpuColours {
  const byKey = groupBy(modules, (module) => module.key);
  const times = new Map<TreeNode, number>();
  let longest = 0;
  for (const node of new Set(tree.byId.values())) {
    const rows = (node.module && byKey.get(moduleKeyOf(node.module))) ?? [];
    const time = sumOf(rows, ({ file, selfMs }) => (!isByFile || file === node.file?.path ? selfMs : 0));
    longest = Math.max(longest, time);
    if (time) for (const holder of lineageOf(node)) times.set(holder, (times.get(holder) ?? 0) + time);
  }
  const timeOf = (node: TreeNode): number => times.get(node) ?? 0;
  return {
    timeOf,
    tintOf(node) {
      // By the square root, as one module often takes most of the time, and the rest would all be grey.
      const step = Math.ceil(STEPS * Math.sqrt(Math.min(1, timeOf(node) / longest)));
      return step ? { hue: GROWN.hue, chroma: 0.15 + (1.5 * step) / STEPS } : NO_MODULE;
    },
  };
}

/** `colours` is null unless the view asks for them and the profile has been read. */
export function useCpuColours(tree: Tree): {
  hasProfile: boolean;
  colours: CpuColours | null;
  note: string | undefined;
} {
  const { entry, colour, group } = useView().state;
  const profiles = useProfiles(entry);
  const isWanted = colour === "cpu" && profiles.length > 0;
  const { data, error } = useCpuTime(profiles, isWanted);
  const colours = useMemo(
    () => (isWanted && data ? coloursOf(tree, data, group === "file") : null),
    [isWanted, data, tree, group],
  );
  const note = data ? data.warnings[0] : (error?.message ?? "Reading the profile…");
  return { hasProfile: profiles.length > 0, colours, note: isWanted ? note : undefined };
}
