import { useMutation } from "@tanstack/react-query";
import { useEffect, useEffectEvent, useState } from "react";
import { givenByInput, type GivenFile } from "./dropped-files";
import { useOpenFiles } from "./file-intake";
import type { BuildData } from "./open-build";
import { mayBeRecording, recordingIn } from "./recordings";
import { analyzeInWorker } from "./worker-handle";

export interface Extended {
  /** The build with all that has been added. */
  data: BuildData;
  /** Analyses the build again with these files in it. They stay in this page. */
  add(files: GivenFile[]): void;
  isAdding: boolean;
  error: Error | null;
}

/** Lets files such as coverage join an open build, whether it was dropped or is stored. */
export function useExtraFiles(original: BuildData, onProfileDropped: () => void): Extended {
  // By the key of the original, so that each target keeps what was added to it.
  const [extended, setExtended] = useState(new Map<string, BuildData>());
  const data = extended.get(original.key) ?? original;
  const { mutate, isPending, error } = useMutation({
    mutationFn: async (files: GivenFile[]): Promise<void> => {
      if (!data.origin) return;
      const earlier = data.origin.extra ?? [];
      const origin = {
        ...data.origin,
        extra: [
          ...earlier,
          ...files.map(({ path, blob }, index) => ({ path: `(added ${earlier.length + index + 1})/${path}`, blob })),
        ],
      };
      const report = await analyzeInWorker(origin, () => {}, new AbortController().signal, data.report.target);
      const next = {
        ...original,
        key: `${original.key}+${crypto.getRandomValues(new Uint32Array(1))}`,
        origin,
        report,
      };
      setExtended((earlierOnes) => new Map(earlierOnes).set(original.key, next));
    },
  });

  // One dropped JSON file may be coverage or a profile for this build. If it is not, it opens as a build of its own.
  const open = useOpenFiles();
  const onDrop = useEffectEvent(async (event: DragEvent) => {
    const files = event.dataTransfer?.files;
    if (files?.length !== 1 || !mayBeRecording(files[0].name)) return;
    event.preventDefault();
    const given = givenByInput(files);
    const recording = await recordingIn(given.files[0]);
    if (!recording) return open(given);
    mutate([recording.file], { onSuccess: () => recording.kind === "profile" && onProfileDropped() });
  });
  useEffect(() => {
    const listener = (event: DragEvent): void => void onDrop(event);
    document.addEventListener("drop", listener);
    return () => document.removeEventListener("drop", listener);
  }, []);
  return { data, add: mutate, isAdding: isPending, error };
}
