import { type ReactNode, useCallback, useDeferredValue, useMemo } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useKeys } from "@/lib/client/use-keys";
import { useForecast } from "@/lib/client/use-scenario";
import { useTints } from "@/lib/client/use-tints";
import { useView, type ViewState } from "@/lib/client/view-state";
import { searchTree } from "@/lib/report/search-tree";
import { describeAllSizes, sizeIn, totalOf } from "@/lib/report/sizes";
import { buildTree, lineageOf, type TreeNode } from "@/lib/report/tree";
import { formatDuration } from "@/lib/util/duration";
import { formatBytes, formatShare, plural } from "@/lib/util/wording";
import { AddCoverage } from "../build/add-coverage";
import { AddProfile } from "../build/add-profile";
import type { CellLook } from "../treemap/draw-treemap";
import { Treemap } from "../treemap/treemap";
import { Button } from "../ui/button";
import { SearchBox, Segmented } from "../ui/inputs";
import { Notice } from "../ui/notice";
import { Toolbar } from "../ui/surfaces";
import styles from "./composition.module.css";
import { useCpuColours } from "./cpu-colours";
import { filterFiles, Filters } from "./filters";
import { ModulePanel } from "./module-panel";
import { coverageTintOf, NodeDescription, tintOf } from "./node-look";
import { TreeTable } from "./tree-table";

export function Composition(): ReactNode {
  const build = useBuild();
  const report = useForecast().forecast?.report ?? build.report;
  const { state, change } = useView();
  const { entry, load, kind, expose, group, metric } = state;
  const tree = useMemo(
    () => buildTree(report, filterFiles(report, { entry, load, kind, expose }), group),
    [report, entry, load, kind, expose, group],
  );
  const root = tree.byId.get(state.zoom) ?? tree.root;
  const selected = tree.byId.get(state.select) ?? null;
  const query = useDeferredValue(state.q);
  const matches = useMemo(() => searchTree(tree.root, query), [tree, query]);

  const hasCoverage = tree.root.coveredBytes > 0;
  const showsCoverage = state.colour === "coverage" && hasCoverage;
  const { hasProfile, colours: cpu, note: cpuNote } = useCpuColours(tree);
  const colourings: [ViewState["colour"], string][] = [["package", "By package"]];
  if (hasCoverage) colourings.push(["coverage", "By use"]);
  if (hasProfile) colourings.push(["cpu", "By CPU time"]);

  const select = (node: TreeNode): void =>
    change({ select: node.id, ...(!lineageOf(node).includes(root) && { zoom: null }) });
  const zoom = (node: TreeNode): void => change({ zoom: node.id });
  const stepThroughHits = (direction: 1 | -1): void => {
    // The deferred search may be a few keys behind.
    const hits = searchTree(tree.root, state.q)?.hits ?? [];
    const current = selected ? hits.indexOf(selected) : -1;
    const next = hits.at(current < 0 && direction < 0 ? -1 : (current + direction) % hits.length);
    if (next) select(next);
  };
  useKeys({ Escape: () => (selected ? change({ select: null }) : root.parent && zoom(root.parent)) });

  const tints = useTints();
  const valueOf = useCallback((node: TreeNode): number => sizeIn(node, metric), [metric]);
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

  return (
    <>
      <Toolbar>
        <Filters />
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
        <span role="status" className="faint figure push">
          {matches &&
            (matches.hits.length
              ? `${plural(matches.hits.length, "match", "matches")} · ${formatBytes(sizeIn(totalOf(matches.hits), metric))}`
              : "No matches")}
        </span>
        <SearchBox label="Search modules" value={state.q} onChange={(q) => change({ q })} onStep={stepThroughHits} />
      </Toolbar>
      {tree.root.children.length ? (
        <div className={styles.split}>
          <div className={styles.pane}>
            <Treemap
              label={`Treemap of ${root.name}. The tree beside it has the same figures.`}
              root={root}
              selected={selected}
              valueOf={valueOf}
              lookOf={lookOf}
              describe={(node) => <NodeDescription node={node} report={report} metric={metric} />}
              onSelect={select}
              onZoom={zoom}
              summary={describeAllSizes(root)}
            />
          </div>
          <TreeTable root={root} selected={selected} matches={matches} onSelect={select} onZoom={zoom} />
        </div>
      ) : (
        <Notice
          title="No files pass these filters"
          action={
            <Button onClick={() => change({ entry: null, load: null, kind: null, expose: null })}>
              Clear the filters
            </Button>
          }
        />
      )}
      {selected?.module && (
        <ModulePanel module={selected.module} within={selected.file} onClose={() => change({ select: null })} />
      )}
    </>
  );
}
