import { getOrCreate } from "../util/collections";
import type { Entry, LazyNode } from "./types";

/** Finds what entries can load. Thousands may be asked about in a row, so files are numbers, and no set is made. */
export class LazyWalk {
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
