import { createSerializer, type inferParserType, parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";

const text = parseAsString.withDefault("");

const parsers = {
  /** A stored build's id, or "local:" and a dropped one's. */
  base: text,
  head: text,
  /** Null for the default one of the targets that both have. */
  target: parseAsString,
  view: parseAsStringLiteral(["summary", "treemap", "files", "packages", "modules"] as const).withDefault("summary"),
  metric: parseAsStringLiteral(["bytes", "gzip", "brotli"] as const).withDefault("gzip"),
  rows: parseAsStringLiteral(["changed", "all"] as const).withDefault("changed"),
  q: text,
  zoom: text,
  /** The module whose code is shown. */
  select: text,
};

export type CompareState = inferParserType<typeof parsers>;
export type CompareChange = { [Key in keyof CompareState]?: CompareState[Key] | null };

export const compareQuery: (change: CompareChange) => string = createSerializer(parsers);
export const compareLink = (base: string | null, head: string | null, target: string | null = null): string =>
  `/compare${compareQuery({ base, head, target })}`;

export function useCompareState(): [CompareState, (change: CompareChange) => void] {
  const [state, setState] = useQueryStates(parsers);
  return [
    state,
    (change) =>
      void setState(change, {
        history: ["view", "zoom", "base", "head", "target"].some((key) => key in change) ? "push" : "replace",
      }),
  ];
}
