import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import type { Progress } from "@/lib/analysis/measure-shipped";
import { splitApps } from "@/lib/client/dropped-files";
import { IntakeContext, type OpenFiles } from "@/lib/client/file-intake";
import { addLocalBuild, federationLink, newLocalId } from "@/lib/client/local-builds";
import { useDropAndPaste } from "@/lib/client/use-drop-and-paste";
import { warmUpAnalysis } from "@/lib/client/worker-handle";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { ErrorText, ProgressBar } from "../ui/notice";
import styles from "./shell.module.css";

interface Work {
  name: string;
  progress?: Progress;
  error?: Error;
}

export interface FileIntakeProps {
  children: ReactNode;
  /** Called when somebody reaches for files, and again when they come. */
  onExpected(): void;
}

/** Takes files that are dropped or pasted anywhere, and shows the decoding's progress. */
export function FileIntake({ children, onExpected }: FileIntakeProps): ReactNode {
  const router = useRouter();
  const [work, setWork] = useState<Work | null>(null);
  const running = useRef<AbortController>(null);

  const cancel = (): void => {
    running.current?.abort();
    setWork(null);
  };
  const open: OpenFiles = (pending, onOpened) => {
    running.current?.abort();
    const { signal } = (running.current = new AbortController());
    const update = (change: Partial<Work>): void => {
      if (!signal.aborted) setWork((current) => current && { ...current, ...change });
    };
    setWork({ name: "files" });
    const decode = async (): Promise<void> => {
      const builds = splitApps(await pending);
      const ids = builds.map(newLocalId);
      const page = ids.length > 1 ? federationLink(ids) : `/local/${ids[0]}`;
      if (!onOpened) router.prefetch(page, { kind: "full" });
      onExpected();
      for (const [index, given] of builds.entries()) {
        update({ name: given.name });
        await addLocalBuild(ids[index], given, (progress) => update({ progress }), signal);
      }
      if (onOpened) onOpened(...ids);
      else router.push(page);
      setWork(null);
    };
    decode().catch((error: Error) => update({ error }));
  };
  const expect = (): void => {
    warmUpAnalysis();
    // Every dropped build has the sample's page.
    router.prefetch("/local/sample", { kind: "full" });
    onExpected();
  };
  const isDragging = useDropAndPaste(open);
  const onDragStart = useEffectEvent(expect);
  useEffect(() => {
    if (isDragging) onDragStart();
  }, [isDragging]);

  return (
    <IntakeContext value={{ open, expect }}>
      {children}
      {isDragging && <div className={styles.dropHint}>Drop to open. Nothing is uploaded.</div>}
      {work && (
        <Dialog title={`${work.error ? "Cannot open" : "Opening"} ${work.name}`} onClose={cancel}>
          {work.error ? (
            <ErrorText error={work.error} />
          ) : (
            <ProgressBar done={work.progress?.done} text={work.progress?.path ?? "Reading…"} />
          )}
          <div className="row">
            <Button className="push" onClick={cancel}>
              {work.error ? "OK" : "Cancel"}
            </Button>
          </div>
        </Dialog>
      )}
    </IntakeContext>
  );
}
