import { type ReactNode, useState } from "react";
import { givenByInput } from "@/lib/client/dropped-files";
import { useBuild } from "@/lib/client/open-build";
import { recordingIn } from "@/lib/client/recordings";
import { FileButton } from "../ui/button";
import { ErrorText } from "../ui/notice";

export function AddProfile({ onAdded }: { onAdded?(): void }): ReactNode {
  const { origin, report, addFiles } = useBuild();
  const [error, setError] = useState<Error | null>(null);
  const add = async (chosen: FileList): Promise<void> => {
    const { files } = givenByInput(chosen);
    const recordings = await Promise.all(files.map(recordingIn));
    const refused = files.find((_, index) => recordings[index]?.kind !== "profile");
    setError(refused ? new Error(`${refused.path} is no CPU profile or DevTools trace.`) : null);
    if (refused) return;
    addFiles(recordings.flatMap((recording) => recording?.file ?? []));
    onAdded?.();
  };
  if (!origin || report.basis !== "files" || !report.files.some(({ kind }) => kind === "js")) return null;
  return (
    <>
      <FileButton look="quiet" className="not-on-phones" onFiles={(files) => void add(files)}>
        Add CPU profile…
      </FileButton>
      <ErrorText error={error} />
    </>
  );
}
