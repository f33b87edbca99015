import { Check, Copy } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { IconButton } from "./button";
import styles from "./surfaces.module.css";

export function Copyable({ text, label }: { text: string; label: string }): ReactNode {
  const block = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<string | null>(null);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied(text);
    } catch {
      // There is no clipboard over plain HTTP. Selected text is one key away from it.
      if (block.current) window.getSelection()?.selectAllChildren(block.current);
    }
  };
  return (
    <div className={styles.command}>
      <pre ref={block}>{text}</pre>
      <IconButton label={copied === text ? "Copied" : `Copy ${label}`} onClick={() => void copy()}>
        {copied === text ? <Check /> : <Copy />}
      </IconButton>
    </div>
  );
}
