import { type ReactNode, useCallback } from "react";
import { useTints } from "@/lib/client/use-tints";
import { useView, type ViewState } from "@/lib/client/view-state";
import type { Matches } from "@/lib/report/search-tree";
import { sizeIn } from "@/lib/report/sizes";
import type { Tree, TreeNode } from "@/lib/report/tree";
import { formatDuration } from "@/lib/util/duration";
import { formatBytes, formatShare } from "@/lib/util/wording";
import { AddCoverage } from "../build/add-coverage";
import { AddProfile } from "../build/add-profile";
import type { CellLook } from "../treemap/draw-treemap";
import { Segmented } from "../ui/inputs";
import { useCpuColours } from "./cpu-colours";
import { coverageTintOf, tintOf } from "./node-look";

interface Colouring {
  lookOf(node: TreeNode): CellLook;
  /** For the toolbar: the choice of colours, and ways to add what the missing choices need. */
  controls: ReactNode;
}

/** Cells are coloured by package, by how much of them ran, or by CPU time. */
export function useColouring(tree: Tree, matches: Matches | null): Colouring {
  const { state, change } = useView();
  const { metric } = state;
  const hasCoverage = tree.root.coveredBytes > 0;
  const showsCoverage = state.colour === "coverage" && hasCoverage;
  const { hasProfile, colours: cpu, note: cpuNote } = useCpuColours(tree);
  const colourings: [ViewState["colour"], string][] = [["package", "By package"]];
  if (hasCoverage) colourings.push(["coverage", "By use"]);
  if (hasProfile) colourings.push(["cpu", "By CPU time"]);

  const tints = useTints();
  const lookOf = useCallback(
    (node: TreeNode): CellLook => ({
      name: node.name,
      figure:
        showsCoverage && node.coveredBytes
          ? `${formatShare(node.unusedBytes, node.coveredBytes)} unused`
          : formatBytes(sizeIn(node, metric)),
      tint: showsCoverage ? coverageTintOf(node) : tintOf(node, tints),
      ...(cpu && { figure: formatDuration(cpu.timeOf(node)), tint: cpu.tintOf(node) }),
      isDimmed: matches !== null && !matches.relevant.has(node),
    }),
    [metric, matches, showsCoverage, cpu, tints],
  );

  const controls = (
    <>
      {colourings.length > 1 && (
        <Segmented
          label="Colour by"
          value={colourings.some(([colour]) => colour === state.colour) ? state.colour : "package"}
          options={colourings}
          onChange={(colour) => change({ colour })}
        />
      )}
      {!hasCoverage && <AddCoverage />}
      {!hasProfile && <AddProfile onAdded={() => change({ colour: "cpu" })} />}
      {cpuNote && (
        <span className="faint truncate" title={cpuNote}>
          {cpuNote}
        </span>
      )}
    </>
  );
  return { lookOf, controls };
}
