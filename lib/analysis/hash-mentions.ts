// A file that spells another's hashed name changes whenever that one does. To tell such a change from an edit, a file
// gets a second checksum, which leaves those hashes out.
import { StringFinder } from "../formats/find-strings";
import { hashOf } from "../report/fingerprint";
import { BuildNames } from "../report/hashed-names";
import type { ReportFile } from "../report/types";
import { CACHING_HABITS } from "../toolchains/bundler-habits";
import { groupBy, unique } from "../util/collections";
import { compareText } from "../util/paths";
import type { GeneratedFile } from "./generated-file";

export type HashMentions = Pick<ReportFile, "refersTo" | "bareChecksum" | "loader">;

/** A hash of some files, or else the mark of a bundler's chunk loader. */
interface Sought {
  length: number;
  files: string[];
  loader?: string;
}

const TEXT_ASSET = /\.(html?|json|webmanifest|svg|xml|txt|rsc)$/i;
/** A hash in the names of more files than this is the whole build's, and says nothing of any one of them. */
const MOST_WITH_ONE_HASH = 4;

export class BuildHashes {
  private readonly finder: StringFinder<Sought> | null;

  constructor(private readonly paths: ReadonlySet<string>) {
    const names = new BuildNames([...paths]);
    const hashes = [...paths].flatMap((path) => names.hashesIn(path).map((hash) => ({ ...hash, path })));
    const sought = [...groupBy(hashes, ({ hash, then }) => hash + then)].map(([text, owners]): [string, Sought] => [
      text,
      {
        length: owners[0].hash.length,
        files: owners.length > MOST_WITH_ONE_HASH ? [] : owners.map(({ path }) => path),
      },
    ]);
    const marks = CACHING_HABITS.flatMap(({ name, loaderMarks = [] }) =>
      loaderMarks.map((mark): [string, Sought] => [mark, { length: 0, files: [], loader: name }]),
    );
    this.finder = sought.length && paths.size > 1 ? new StringFinder([...sought, ...marks]) : null;
  }

  mentionsIn({ path, kind, text, links }: GeneratedFile): HashMentions | undefined {
    const isText = kind === "js" || kind === "css" || TEXT_ASSET.test(path);
    if (!this.finder || !isText) return undefined;
    const { bytes } = text;
    const found = this.finder.findIn(bytes);
    if (!found.some(({ value }) => value.length)) return undefined;

    // A debug id is made from the file's content, hashed names and all.
    if (links.debugId) {
      const id: Sought = { length: links.debugId.length, files: [] };
      found.push(...new StringFinder([[links.debugId, id]]).findIn(bytes).slice(0, MOST_WITH_ONE_HASH));
      found.sort((a, b) => a.start - b.start);
    }
    const pieces: string[] = [];
    let from = 0;
    for (const { start, value } of found) {
      if (!value.length) continue;
      if (start >= from) pieces.push(hashOf(bytes.subarray(from, start)));
      from = Math.max(from, start + value.length);
    }
    pieces.push(hashOf(bytes.subarray(from)));

    const refersTo = unique(found.flatMap(({ value }) => value.files)).filter((other) => other !== path);
    const loader = found.find(({ value }) => value.loader)?.value.loader;
    return {
      bareChecksum: hashOf(new TextEncoder().encode(pieces.join(""))),
      ...(refersTo.length > 0 && { refersTo: refersTo.sort(compareText) }),
      ...(loader && { loader }),
    };
  }

  /** Whether what was found in the same file of another build holds in this one. */
  agreesWith(mentions: HashMentions | undefined): boolean {
    return mentions?.refersTo?.every((path) => this.paths.has(path)) ?? true;
  }
}
