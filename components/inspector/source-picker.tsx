import { ChevronsUpDown } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useKeys } from "@/lib/client/use-keys";
import type { SourceSummary } from "@/lib/inspect/original-source";
import { shortPathOf } from "@/lib/report/package-path";
import { formatBytes, formatCount } from "@/lib/util/wording";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { inputClass } from "../ui/inputs";
import { Badge, CutName } from "../ui/marks";
import styles from "./inspector.module.css";

const SHOWN = 100;

export function SourcePicker({
  sources,
  current,
  onPick,
}: {
  sources: SourceSummary[];
  current: SourceSummary | undefined;
  onPick(index: number): void;
}): ReactNode {
  const [query, setQuery] = useState<string | null>(null);
  useKeys({ "/": () => setQuery("") });
  const words = query?.toLowerCase().split(/\s+/) ?? [];
  const found =
    query === null ? [] : sources.filter(({ path }) => words.every((word) => path.toLowerCase().includes(word)));
  const pick = ({ index }: SourceSummary): void => {
    setQuery(null);
    onPick(index);
  };
  return (
    <>
      <Button className={styles.picker} title="Choose a source" onClick={() => setQuery("")}>
        <CutName name={current?.path ?? "Choose a source"} />
        <ChevronsUpDown aria-hidden />
      </Button>
      {current?.isIgnored && <Badge>ignore list</Badge>}
      {query !== null && (
        <Dialog title="Sources" onClose={() => setQuery(null)}>
          <input
            aria-label="Search sources"
            placeholder="Search sources"
            className={inputClass}
            style={{ flex: "none" }}
            value={query}
            onChange={(event) => setQuery(event.target.value)}
            onKeyDown={(event) => event.key === "Enter" && found.length && (event.preventDefault(), pick(found[0]))}
          />
          <ul className={styles.choices}>
            {found.slice(0, SHOWN).map((source) => (
              <li key={source.index}>
                <button type="button" className="row" title={source.path} onClick={() => pick(source)}>
                  <CutName name={shortPathOf(source.path)} />
                  {source.isIgnored && <Badge>ignore list</Badge>}
                  {!source.hasText && <Badge tone="warn">no text</Badge>}
                  <span className="faint figure push">{formatBytes(source.bytes)}</span>
                </button>
              </li>
            ))}
          </ul>
          {(found.length > SHOWN || !found.length) && (
            <p className="faint">
              {found.length
                ? `Type to narrow down ${formatCount(found.length)} sources.`
                : "No source has that in its path."}
            </p>
          )}
        </Dialog>
      )}
    </>
  );
}
