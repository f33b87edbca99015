import type { ReactNode } from "react";
import { baseName } from "@/lib/util/paths";
import { CutName } from "../ui/marks";
import styles from "./chunk-name.module.css";

/** A file's label with its name after it, or else its path. Where room is short, the name gives way first. */
export function ChunkName({ path, label }: { path: string; label?: string }): ReactNode {
  if (!label) return <CutName name={path} />;
  return (
    <span className={styles.name} title={`${label}\n${path}`}>
      <span className="truncate">{label}</span>{" "}
      <span className={`faint truncate ${styles.file}`}>{baseName(path)}</span>
    </span>
  );
}
