import { ChevronLeft, ChevronRight } from "lucide-react";
import { type ReactNode } from "react";
import type { Location } from "@/lib/inspect/locate";
import type { Place } from "@/lib/sourcemap/types";
import { formatPlace, parsePlace } from "@/lib/symbolicate/printed-place";
import { IconButton } from "../ui/button";
import { inputClass } from "../ui/inputs";
import styles from "./inspector.module.css";

export function Status({
  location: { generated, original, owner, twins },
  onGo,
}: {
  location: Location;
  onGo(place: Place): void;
}): ReactNode {
  const twin = twins.findLastIndex(
    (place) => generated && (place.line - generated.line || place.column - generated.column) <= 0,
  );
  return (
    <div className={`row ${styles.status}`}>
      <p role="status" className="truncate">
        {original && (
          <code>
            {original.path}:{formatPlace(original)}
            {original.name && ` (${original.name})`}
          </code>
        )}
        {original && <span className="faint">{generated ? " became " : " did not ship"}</span>}
        {generated && <code>{formatPlace(generated)}</code>}
        {!original && <span className="faint"> has no mapping{owner && `, and counts as: ${owner}`}</span>}
      </p>
      {twins.length > 1 && (
        <Stepper noun="place" index={Math.max(0, twin)} count={twins.length} onStep={(index) => onGo(twins[index])} />
      )}
    </div>
  );
}

export function Stepper({
  noun,
  index,
  count,
  onStep,
}: {
  noun: string;
  index: number;
  count: number;
  onStep(index: number): void;
}): ReactNode {
  return (
    <div className="row faint figure" style={{ gap: 0, flex: "none" }}>
      <IconButton label={`Previous ${noun}`} onClick={() => onStep((index + count - 1) % count)}>
        <ChevronLeft />
      </IconButton>
      {noun} {index + 1} of {count}
      <IconButton label={`Next ${noun}`} onClick={() => onStep((index + 1) % count)}>
        <ChevronRight />
      </IconButton>
    </div>
  );
}

export function GoTo({ label, onGo }: { label: string; onGo(place: Place): void }): ReactNode {
  return (
    <input
      aria-label={label}
      placeholder="line:column"
      className={`${inputClass} push`}
      style={{ width: 104, flex: "none" }}
      onChange={({ target }) => target.setCustomValidity("")}
      onKeyDown={({ key, currentTarget }) => {
        if (key !== "Enter") return;
        const place = parsePlace(currentTarget.value);
        if (place) return onGo(place);
        currentTarget.setCustomValidity("Write line:column, with lines from 1 and columns from 0.");
        currentTarget.reportValidity();
      }}
    />
  );
}
