import { getOrCreate, reachable } from "../util/collections";

/** A chunk and those that it can load. Entries share these, where a list for each would repeat the whole build. */
export interface ChunkNode {
  files: readonly string[];
  next(): readonly ChunkNode[];
}

/** Gives the node for a key, such as a chunk's id. Each is made once, when it is first reached. */
export function chunkNodes<Key>(
  filesOf: (key: Key) => readonly string[],
  nextOf: (key: Key) => readonly Key[],
): (key: Key) => ChunkNode {
  const nodes = new Map<Key, ChunkNode>();
  const nodeOf = (key: Key): ChunkNode =>
    getOrCreate(nodes, key, () => {
      let next: ChunkNode[] | undefined;
      return { files: filesOf(key), next: () => (next ??= nextOf(key).map(nodeOf)) };
    });
  return nodeOf;
}

export const leafOf = (files: readonly string[]): ChunkNode => ({ files, next: () => [] });

export const nodesFrom = (starts: Iterable<ChunkNode>): Set<ChunkNode> => reachable(starts, (node) => node.next());

/** The files of some nodes and of all that they lead to, nearest first. */
export const filesFrom = (starts: Iterable<ChunkNode>): string[] =>
  [...nodesFrom(starts)].flatMap(({ files }) => files);
