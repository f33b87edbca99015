import type { ReactNode } from "react";
import { type CodeGroup, describeWorkspace } from "@/lib/report/breakdown";
import { Badge } from "../ui/marks";

/** Marks a workspace among packages. */
export function WorkspaceBadge({ group }: { group: CodeGroup }): ReactNode {
  if (group.kind !== "workspace") return null;
  return (
    <span title={`A workspace, ${describeWorkspace(group)}`}>
      <Badge>{group.nameFrom === "package.json" ? "workspace" : "workspace, inferred"}</Badge>
    </span>
  );
}
