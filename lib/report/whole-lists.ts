// Programs read each entry's `asyncFiles` as a whole list. So the lists that a `lazyGraph` stands for are written out
// for them, unless the report would then be too long for JavaScript to parse.
import { getOrCreate } from "../util/collections";
import type { Entry, LazyNode, Report } from "./types";

/** V8's longest string. */
const LONGEST_JSON = 2 ** 29;
/** The quotes and the comma around a path. */
const PUNCTUATION = 3;

/** As `asyncFilesOf`, for thousands of entries in a row: files are numbers, and no set is made. */
class LazyWalk {
  readonly paths: string[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly filesOfNode: number[][];
  /** The last walk that came to each node, and to each file. */
  private readonly nodeWalk: Int32Array;
  private readonly fileWalk: Int32Array;
  private walk = 0;

  constructor(private readonly graph: readonly LazyNode[]) {
    const numberOf = (path: string): number => getOrCreate(this.numbers, path, () => this.paths.push(path) - 1);
    this.filesOfNode = graph.map(({ files }) => files.map(numberOf));
    this.nodeWalk = new Int32Array(graph.length);
    this.fileWalk = new Int32Array(this.paths.length);
  }

  /** Places in `paths`. */
  filesOf({ lazyRoots = [], initialFiles }: Entry): number[] {
    const { graph, filesOfNode, nodeWalk, fileWalk } = this;
    const walk = ++this.walk;
    for (const path of initialFiles) {
      const file = this.numbers.get(path);
      if (file !== undefined) fileWalk[file] = walk;
    }
    const queue = [...lazyRoots];
    for (const root of queue) nodeWalk[root] = walk;
    const files: number[] = [];
    for (const node of queue) {
      for (const file of filesOfNode[node]) {
        if (fileWalk[file] !== walk) files.push(file);
        fileWalk[file] = walk;
      }
      for (const next of graph[node].next) {
        if (nodeWalk[next] !== walk) queue.push(next);
        nodeWalk[next] = walk;
      }
    }
    return files;
  }
}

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
