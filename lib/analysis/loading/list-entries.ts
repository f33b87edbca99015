// When each of 5,000 pages can load each of 5,000 chunks, their lists would hold 25 million paths: a gigabyte of JSON.
// Such a build gets the graph that the lists follow from, and shortened lists.
import type { Entry, Report, Sizes } from "../../report/types";
import { type ChunkNode, filesFrom, nodesFrom } from "../../toolchains/chunk-nodes";
import { unique } from "../../util/collections";
import type { Draft } from "./draft";
import { rationedWalk } from "./rationed-walk";

export type SizedDraft = Draft & { sizes: Sizes };

/** In the `asyncFiles` of all entries together. */
const MOST_LISTED = 1_000_000;
/** Beyond that, the number of entries under which each file is still listed. */
const LISTINGS_PER_FILE = 10;

export function listEntries(drafts: readonly SizedDraft[]): Pick<Report, "entries" | "lazyGraph"> {
  if (canListAll(drafts)) return { entries: drafts.map((draft) => entryOf(draft, draft.lazyFrom.flatMap(filesFrom))) };

  const nodes = [...nodesFrom(drafts.flatMap(({ lazyFrom }) => lazyFrom.flat()))];
  const positions = new Map(nodes.map((node, position) => [node, position]));
  const positionsOf = (some: readonly ChunkNode[]): number[] =>
    unique(some).flatMap((node) => positions.get(node) ?? []);
  const walk = rationedWalk((node: ChunkNode) => node.next(), LISTINGS_PER_FILE);
  return {
    entries: drafts.map((draft) => {
      const roots = draft.lazyFrom.flat();
      const listed = [...walk(roots)].flatMap(({ files }) => files);
      return { ...entryOf(draft, listed), lazyRoots: positionsOf(roots) };
    }),
    lazyGraph: nodes.map((node) => ({ files: [...node.files], next: positionsOf(node.next()) })),
  };
}

function canListAll(drafts: readonly Draft[]): boolean {
  let count = 0;
  for (const starts of drafts.flatMap(({ lazyFrom }) => lazyFrom)) {
    // A chunk without files takes as long to pass.
    for (const { files } of nodesFrom(starts)) count += files.length || 1;
    if (count > MOST_LISTED) return false;
  }
  return true;
}

function entryOf({ name, kind, declaredIn, initialFiles, details, sizes }: SizedDraft, reached: string[]): Entry {
  const later = new Set(reached);
  for (const path of initialFiles) later.delete(path);
  return { name, kind, declaredIn, initialFiles, asyncFiles: [...later], ...details, ...sizes };
}
