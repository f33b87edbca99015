import { useMutation } from "@tanstack/react-query";
import { FolderDown } from "lucide-react";
import type { ReactNode } from "react";
import { download } from "@/lib/client/download";
import { inspect, useBuild } from "@/lib/client/open-build";
import { baseName } from "@/lib/util/paths";
import { Button } from "../ui/button";
import { ErrorText } from "../ui/notice";

export function DownloadSources({ path }: { path: string }): ReactNode {
  const { worker } = useBuild();
  const { mutate, error, isPending } = useMutation({
    async mutationFn() {
      download(`${baseName(path)}.sources.zip`, await worker.run((session) => inspect(session, "zipSources", path)));
    },
  });
  return (
    <>
      <ErrorText error={error} />
      <Button title="Download this map’s sources as a zip" disabled={isPending} onClick={() => mutate()}>
        <FolderDown aria-hidden />
        {isPending ? "Packing…" : "Sources"}
      </Button>
    </>
  );
}
