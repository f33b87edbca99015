import { createSerializer, type inferParserType, parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";

const parsers = {
  branch: parseAsString,
  label: parseAsString,
  target: parseAsString,
  size: parseAsStringLiteral(["totals", "initial"] as const).withDefault("totals"),
  metric: parseAsStringLiteral(["bytes", "gzip"] as const).withDefault("gzip"),
  /** What the chart follows in place of the whole build: "entry:NAME" or "package:NAME". */
  follow: parseAsString,
  /** The build whose step in the chart is explained. */
  step: parseAsString,
  /** Filters of the list of builds. */
  q: parseAsString.withDefault(""),
  package: parseAsString,
  version: parseAsString,
  /** The package being searched for. */
  name: parseAsString.withDefault(""),
};

export type ProjectState = inferParserType<typeof parsers>;
type ProjectChange = { [Key in keyof ProjectState]?: ProjectState[Key] | null };

export const projectQuery: (change: ProjectChange) => string = createSerializer(parsers);

export function useProjectState(): [ProjectState, (change: ProjectChange) => void] {
  const [state, setState] = useQueryStates(parsers);
  return [state, (change) => void setState(change)];
}
