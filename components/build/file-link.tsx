import type { ReactNode } from "react";
import { showFile } from "@/lib/client/view-links";
import { shortPathOf } from "@/lib/report/package-path";
import { assetSourceOf } from "@/lib/report/react-native";
import type { ReportFile } from "@/lib/report/types";
import { ChunkName } from "./chunk-name";
import { ViewLink } from "./view-link";

/** A file in a table, by its label or its source where its own name says little. It leads to the file's contents. */
export function FileLink({ file }: { file: ReportFile }): ReactNode {
  const path = shortPathOf(assetSourceOf(file) ?? "") || file.path;
  return (
    <ViewLink to={showFile(file)} className="row" title={path}>
      <ChunkName path={path} label={file.label} />
    </ViewLink>
  );
}
