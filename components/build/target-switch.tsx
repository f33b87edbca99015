import type { ReactNode } from "react";
import { chooseTarget } from "@/lib/report/targets";
import { Segmented, Select } from "../ui/inputs";

interface TargetSwitchProps {
  names: readonly string[];
  /** Null for the default one, here and in `onChange`, as that stays out of the URL. */
  target: string | null;
  onChange(target: string | null): void;
}

const MOST_SEGMENTS = 4;

/** Nothing at all where there is only one target. */
export function TargetSwitch({ names, target, onChange }: TargetSwitchProps): ReactNode {
  if (names.length < 2) return null;
  const usual = chooseTarget(names);
  const Choice = names.length > MOST_SEGMENTS ? Select : Segmented;
  return (
    <Choice
      label="Target"
      value={target ?? usual}
      options={names.map((name) => [name, name])}
      onChange={(name) => onChange(name === usual ? null : name)}
    />
  );
}
