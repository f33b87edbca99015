import type { ReactNode } from "react";
import type { HistoryChoices } from "@/lib/api/history-schemas";
import { unique } from "@/lib/util/collections";
import { inputClass } from "../ui/inputs";

/** What the chart follows, as the API takes it. With neither, that is the whole build. */
export interface Followed {
  entry?: string;
  package?: string;
}

const KINDS = ["entry", "package"] as const;

export function parseFollowed(text: string | null): Followed {
  const kind = KINDS.find((each) => text?.startsWith(`${each}:`));
  const name = kind && text?.slice(kind.length + 1);
  return kind && name ? { [kind]: name } : {};
}

interface FollowSelectProps {
  choices: HistoryChoices;
  value: string | null;
  onChange(value: string | null): void;
}

export function FollowSelect({ choices, value, onChange }: FollowSelectProps): ReactNode {
  const followed = parseFollowed(value);
  // A lone entry is the same as the initial load. What the address names is offered even if it has gone since.
  const entries = unique([...(choices.entries.length > 1 ? choices.entries : []), followed.entry ?? []].flat());
  const packages = unique([...choices.packages, followed.package ?? []].flat());
  if (!entries.length && !packages.length) return null;
  const group = (label: string, kind: keyof Followed, names: string[]): ReactNode =>
    names.length > 0 && (
      <optgroup label={label}>
        {names.map((name) => (
          <option key={name} value={`${kind}:${name}`}>
            {name}
          </option>
        ))}
      </optgroup>
    );
  return (
    <select
      aria-label="Follow"
      className={inputClass}
      value={value ?? ""}
      onChange={({ target }) => onChange(target.value || null)}
    >
      <option value="">Whole build</option>
      {group("Routes and entries", "entry", entries)}
      {group("Packages", "package", packages)}
    </select>
  );
}
