import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import type { Progress } from "@/lib/analysis/measure-shipped";
import { givenByText, givenByTransfer, splitApps } from "@/lib/client/dropped-files";
import { IntakeContext, type OpenFiles } from "@/lib/client/file-intake";
import { addLocalBuild, federationLink, newLocalId } from "@/lib/client/local-builds";
import { isTyping } from "@/lib/client/use-keys";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { ErrorText } from "../ui/notice";
import styles from "./shell.module.css";

interface Work {
  name: string;
  progress?: Progress;
  error?: Error;
}

/** Takes files that are dropped or pasted anywhere, and shows the decoding's progress. */
export function FileIntake({ children }: { children: ReactNode }): ReactNode {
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
    const update = (change: Partial<Work>): void =>
      void (signal.aborted || setWork((current) => current && { ...current, ...change }));
    setWork({ name: "files" });
    const decode = async (): Promise<void> => {
      const builds = splitApps(await pending);
      const ids = builds.map(newLocalId);
      const page = ids.length > 1 ? federationLink(ids) : `/local/${ids[0]}`;
      if (!onOpened) router.prefetch(page, { kind: "full" });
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
  const isDragging = useDropAndPaste(open);

  return (
    <IntakeContext value={open}>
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

export function ProgressBar({ done, text }: { done: number | undefined; text: string }): ReactNode {
  return (
    <div>
      <progress aria-label="Progress" className={styles.progress} value={done || undefined} />
      <p className="faint truncate">{text}</p>
    </div>
  );
}

function useDropAndPaste(open: OpenFiles): boolean {
  const [isDragging, setIsDragging] = useState(false);
  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // A view with its own use for the files has already taken them.
    const isTaken = event.defaultPrevented;
    event.preventDefault();
    setIsDragging(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
    if (event.type === "drop" && !isTaken) open(givenByTransfer(event.dataTransfer));
  });
  const onPaste = useEffectEvent(({ clipboardData, target }: ClipboardEvent) => {
    if (!clipboardData || isTyping(target)) return;
    const given = clipboardData.files.length
      ? givenByTransfer(clipboardData)
      : givenByText(clipboardData.getData("text/plain"));
    if (given) open(given);
  });
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) window.addEventListener(type, onDrag, listening);
    window.addEventListener("paste", onPaste, listening);
    return () => listening.abort();
  }, []);
  return isDragging;
}
