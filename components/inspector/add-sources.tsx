import { useMutation, useQueryClient } from "@tanstack/react-query";
import { FolderOpen } from "lucide-react";
import type { DragEvent, ReactNode } from "react";
import { type Given, givenByInput, givenByTransfer } from "@/lib/client/dropped-files";
import { inspect, useBuild } from "@/lib/client/open-build";
import type { FoundSources } from "@/lib/inspect/source-folder";
import { formatCount, plural } from "@/lib/util/wording";
import { FileButton } from "../ui/button";
import { ErrorText, Loading, Notice } from "../ui/notice";
import styles from "./inspector.module.css";

function outcomeOf({ added, changed, missing }: FoundSources, source: string): string {
  const all = added.length + changed.length + missing.length;
  const cause = changed.includes(source)
    ? "Its copy of this source does not fit the map. Check out the commit that was built."
    : "It has no file of this source’s path.";
  return `The folder gave text to ${formatCount(added.length)} of ${plural(all, "source")}. ${cause}`;
}

/** Stands where a source's text would, and takes the folder that has it. `path` is the generated file's. */
export function AddSources({ path, source }: { path: string; source: string }): ReactNode {
  const { worker, key } = useBuild();
  const client = useQueryClient();
  const { mutate, data, error, isPending } = useMutation({
    async mutationFn(given: Given | Promise<Given>) {
      const { files } = await given;
      const found = await worker.run((session) => inspect(session, "addSources", path, files));
      await client.invalidateQueries({ queryKey: ["worker", key] });
      return found;
    },
  });
  const drop = (event: DragEvent): void => {
    if (!event.dataTransfer.types.includes("Files")) return;
    // Anywhere else on the page, a dropped folder opens as a build.
    event.preventDefault();
    mutate(givenByTransfer(event.dataTransfer));
  };

  if (isPending) return <Loading>Matching the sources…</Loading>;
  return (
    <div className={styles.dropTarget} onDrop={drop}>
      <Notice
        icon={<FolderOpen aria-hidden />}
        title="No source text"
        action={
          <>
            <FileButton isFolder onFiles={(files) => mutate(givenByInput(files))}>
              Choose the source folder…
            </FileButton>
            {data && <p role="status">{outcomeOf(data, source)}</p>}
            <ErrorText error={error} />
          </>
        }
      >
        The map names this source but leaves out its text. Positions in it still resolve. To read it, drop the project’s
        folder here; it stays in this page.
      </Notice>
    </div>
  );
}
