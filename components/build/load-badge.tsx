import type { ReactNode } from "react";
import type { ReportFile } from "@/lib/report/types";
import { Badge } from "../ui/marks";

export function LoadBadge({ file }: { file: ReportFile }): ReactNode {
  return (
    <>
      {file.isLegacy && <Badge>legacy</Badge>}
      {file.load !== "unknown" && !file.isLegacy && (
        <Badge tone={file.load === "initial" ? "accent" : "neutral"}>{file.load}</Badge>
      )}
      {file.delivery === "remote" && <Badge>remote</Badge>}
    </>
  );
}
