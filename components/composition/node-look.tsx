import type { ReactNode } from "react";
import { ASSET, NO_MODULE, OWN_CODE, type Tint, tintOfUnused } from "@/lib/client/colours";
import type { Tints } from "@/lib/client/package-tints";
import { describeWorkspace } from "@/lib/report/breakdown";
import { describeChunk } from "@/lib/report/chunk-name";
import { describeAllSizes, sizeIn } from "@/lib/report/sizes";
import type { TreeNode } from "@/lib/report/tree";
import { ASSETS, UNATTRIBUTED } from "@/lib/report/tree-steps";
import type { Metric, Report } from "@/lib/report/types";
import { formatBytes, formatShare } from "@/lib/util/wording";

/** Folders such as "node_modules/.pnpm", ".yarn/cache" or "..". */
const MAY_HOLD_PACKAGES = /node_modules|^\.(\.|yarn)/;

/** Null for a group that may hold several packages. */
export function tintOf(node: TreeNode, tints: Tints): Tint | null {
  if (node.id.startsWith(ASSETS)) return ASSET;
  if (node.kind === "unattributed" || node.id.startsWith(UNATTRIBUTED)) return NO_MODULE;
  if (node.owner !== null || node.kind === "module") return tints.ofPackage(node.owner);
  return node.kind === "folder" && !MAY_HOLD_PACKAGES.test(node.id) ? OWN_CODE : null;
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
      {node.children.length > 0 && <div className="faint">Click to zoom in</div>}
      {node.module && <div className="faint">Click to see its source</div>}
    </>
  );
}
