import { ChevronsUpDown } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useKeys } from "@/lib/client/use-keys";
import type { SourceSummary } from "@/lib/inspect/original-source";
import { shortPathOf } from "@/lib/report/package-path";
import { formatBytes } from "@/lib/util/wording";
import { Button } from "../ui/button";
import { Badge, CutName } from "../ui/marks";
import { SearchDialog } from "../ui/search-dialog";
import styles from "./inspector.module.css";

export function SourcePicker({
  sources,
  current,
  onPick,
}: {
  sources: SourceSummary[];
  current: SourceSummary | undefined;
  onPick(index: number): void;
}): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  useKeys({ "/": () => setIsOpen(true) });
  return (
    <>
      <Button className={styles.picker} title="Choose a source" onClick={() => setIsOpen(true)}>
        <CutName name={current?.path ?? "Choose a source"} />
        <ChevronsUpDown aria-hidden />
      </Button>
      {current?.isIgnored && <Badge>ignore list</Badge>}
      {isOpen && (
        <SearchDialog
          title="Sources"
          items={sources}
          textOf={({ path }) => path}
          onPick={({ index }) => onPick(index)}
          onClose={() => setIsOpen(false)}
        >
          {(source) => (
            <>
              <CutName name={shortPathOf(source.path)} />
              {source.isIgnored && <Badge>ignore list</Badge>}
              {!source.hasText && <Badge tone="warn">no text</Badge>}
              <span className="faint figure push">{formatBytes(source.bytes)}</span>
            </>
          )}
        </SearchDialog>
      )}
    </>
  );
}
