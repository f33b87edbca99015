import type { ReactNode } from "react";
import { ASSET, NO_MODULE, type Tint, tintOfPackage, tintOfUnused } from "@/lib/client/colours";
import { describeWorkspace } from "@/lib/report/breakdown";
import { describeChunk } from "@/lib/report/chunk-name";
import { describeAllSizes, sizeIn } from "@/lib/report/sizes";
import { ASSETS, type TreeNode, UNATTRIBUTED } from "@/lib/report/tree";
import type { Metric, Report } from "@/lib/report/types";
import { formatBytes, formatShare } from "@/lib/util/wording";

/** Null for a group that may hold several packages. */
export function tintOf(node: TreeNode): Tint | null {
  if (node.id.startsWith(ASSETS)) return ASSET;
  if (node.kind === "unattributed" || node.id.startsWith(UNATTRIBUTED)) return NO_MODULE;
  if (node.owner !== null || node.kind === "module") return tintOfPackage(node.owner);
  return node.kind === "folder" && !/node_modules|^\.(\.|yarn)/.test(node.id) ? tintOfPackage(null) : null;
}

export const coverageTintOf = (node: TreeNode): Tint =>
  node.coveredBytes ? tintOfUnused(node.unusedBytes / node.coveredBytes) : NO_MODULE;

export function NodeDescription({
  node,
  report,
  metric,
}: {
  node: TreeNode;
  report: Report;
  metric: Metric;
}): ReactNode {
  const isInsideFile = node.file && node.kind !== "file" && node.kind !== "asset";
  const workspace = report.workspaces?.find(({ name }) => name === node.owner);
  return (
    <>
      <strong>{node.module?.path ?? node.name}</strong>
      <div className="figure">
        {describeAllSizes(node)} · {formatShare(sizeIn(node, metric), sizeIn(report.totals, metric))} of the build
      </div>
      {node.coveredBytes > 0 && (
        <div>
          {formatBytes(node.unusedBytes)} ({formatShare(node.unusedBytes, node.coveredBytes)}) never ran
        </div>
      )}
      {workspace && (
        <div className="faint">
          Workspace {workspace.name}, {describeWorkspace(workspace)}
        </div>
      )}
      {isInsideFile && node.file && <div className="faint">in {describeChunk(node.file)}</div>}
      <div className="faint">
        {node.children.length ? "Click to zoom in" : node.module ? "Click to see its source" : null}
      </div>
    </>
  );
}
