import { useEffect, useEffectEvent, useState } from "react";
import { givenByText, givenByTransfer } from "./dropped-files";
import type { OpenFiles } from "./file-intake";
import { isTyping } from "./use-keys";

// When a view is swapped under a drag, the browser asks again with `dragenter`, and drops nothing unless that is accepted.
const DRAG_EVENTS = ["dragenter", "dragover", "dragleave", "drop"] as const;

export function useDropAndPaste(open: OpenFiles): boolean {
  const [isDragging, setIsDragging] = useState(false);
  const onDrag = useEffectEvent((event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    // A view with its own use for the files has already taken them.
    const isTaken = event.defaultPrevented;
    event.preventDefault();
    const hasLeftWindow = event.type === "dragleave" && event.relatedTarget === null;
    setIsDragging(event.type !== "drop" && !hasLeftWindow);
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
    for (const type of DRAG_EVENTS) window.addEventListener(type, onDrag, listening);
    window.addEventListener("paste", onPaste, listening);
    return () => listening.abort();
  }, []);
  return isDragging;
}
