// Programs read each entry's `asyncFiles` as a whole list. So the lists that a `lazyGraph` stands for are written out
// for them, unless the report would then be too long for JavaScript to parse.
import { LazyWalk } from "./lazy-walk";
import type { Entry, Report } from "./types";

/** V8's longest string. */
const LONGEST_JSON = 2 ** 29;
/** The quotes and the comma around a path. */
const PUNCTUATION = 3;

/** Null if the lists are whole already, or must stay short. */
function walkIfFitting({ lazyGraph, entries }: Report, longestJson: number): LazyWalk | null {
  if (!lazyGraph) return null;
  const walk = new LazyWalk(lazyGraph);
  let length = 0;
  for (const entry of entries) {
    for (const file of walk.filesOf(entry)) length += walk.paths[file].length + PUNCTUATION;
    if (length > longestJson) return null;
  }
  return walk;
}

export function withWholeLists(report: Report, longestJson: number = LONGEST_JSON): Report {
  const walk = walkIfFitting(report, longestJson);
  if (!walk) return report;
  const { lazyGraph: _graph, ...rest } = report;
  const entries = report.entries.map((entry): Entry => {
    const { lazyRoots: _roots, ...fields } = entry;
    return { ...fields, asyncFiles: walk.filesOf(entry).map((file) => walk.paths[file]) };
  });
  return { ...rest, entries };
}

/** The JSON of `withWholeLists`, in pieces, so that only one list is in memory at a time. */
export function* jsonWithWholeLists(report: Report, longestJson: number = LONGEST_JSON): Generator<string> {
  const walk = walkIfFitting(report, longestJson);
  if (!walk) return yield JSON.stringify(report);
  const quoted = walk.paths.map((path) => JSON.stringify(path));
  const leftOpen = (fields: object): string => JSON.stringify(fields).slice(0, -1);
  yield `${leftOpen({ ...report, lazyGraph: undefined, entries: undefined })},"entries":[`;
  for (const [index, entry] of report.entries.entries()) {
    const fields = leftOpen({ ...entry, lazyRoots: undefined, asyncFiles: undefined });
    const list = walk.filesOf(entry).map((file) => quoted[file]);
    yield `${index ? "," : ""}${fields},"asyncFiles":[${list.join()}]}`;
  }
  yield "]}";
}
