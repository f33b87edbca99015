import type { ReactNode } from "react";
import { givenByInput } from "@/lib/client/dropped-files";
import { useBuild } from "@/lib/client/open-build";
import { useView } from "@/lib/client/view-state";
import { FileButton } from "../ui/button";

export function AddCoverage(): ReactNode {
  const { origin, report, addFiles } = useBuild();
  const { change } = useView();
  const add = (files: FileList): void => {
    addFiles(givenByInput(files).files);
    change({ colour: "coverage" });
  };
  return (
    origin &&
    report.basis === "files" && (
      <FileButton look="quiet" className="not-on-phones" onFiles={add}>
        Add coverage…
      </FileButton>
    )
  );
}
