import { createHash } from "node:crypto";
import { percentDecode } from "../../../util/paths";
import type { Download } from "./request-log";

export interface SiteFile extends NonNullable<Download["code"]> {
  path: string;
  url: URL;
}

const OTHER_ORIGINS = "_origins";
const LONGEST_SEGMENT = 150;
const DEEPEST = 20;
// What some file system refuses, or what would make a path read as a URL.
const UNSAFE = /[\p{Cc}<>:"|?*#%\\]/gu;
const RESERVED = /^(\.+|\.git|con|prn|aux|nul|com\d|lpt\d)$/i;
const EXTENSIONS = { js: /\.[cm]?js$/, css: /\.css$/ };

export const digestOf = (bytes: Uint8Array | string): string => createHash("sha256").update(bytes).digest("hex");
export const folderOfOrigin = ({ host }: URL): string => `${OTHER_ORIGINS}/${host.replace(UNSAFE, "_")}`;

/** The site chose the name, so it must not be able to leave the folder. */
function safeSegment(segment: string): string {
  const safe = Buffer.from(segment.replace(UNSAFE, "_")).subarray(-LONGEST_SEGMENT).toString();
  return RESERVED.test(safe) ? `_${safe}` : safe;
}

/** Gives each distinct script and style sheet a path: the first origin's their own, and the rest under their host. */
export class SiteFiles {
  readonly all: SiteFile[] = [];
  private readonly byContent = new Map<string, SiteFile>();
  // In lower case, as many file systems tell no difference.
  private readonly taken = new Set<string>();
  private readonly folders = new Set<string>();

  constructor(private readonly firstOrigin: string) {}

  add(address: string, code: NonNullable<Download["code"]>): SiteFile {
    const url = new URL(address);
    const digest = digestOf(code.body);
    const key = `${url.origin}${url.pathname} ${digest}`;
    const known = this.byContent.get(key);
    if (known) return known;
    const file = { ...code, url, path: this.pathFor(url, code.kind, digestOf(key).slice(0, 8)) };
    this.byContent.set(key, file);
    this.all.push(file);
    return file;
  }

  private pathFor(url: URL, kind: SiteFile["kind"], hash: string): string {
    const segments = percentDecode(url.pathname).split("/").filter(Boolean).slice(-DEEPEST).map(safeSegment);
    const last = segments.pop() ?? "index";
    const name = EXTENSIONS[kind].test(last) ? last : `${last}.${kind}`;
    const root = url.origin === this.firstOrigin ? [] : folderOfOrigin(url).split("/");
    // One path can serve several scripts, by its query, and can be a folder of others too.
    const hashed = name.replace(/(?=\.\w+$)/, `-${hash}`);
    const choices = [
      [...root, ...segments, name],
      [...root, ...segments, hashed],
    ];
    const chosen = choices.find((choice) => this.isFree(choice)) ?? [...root, hashed];
    const path = chosen.join("/");
    this.taken.add(path.toLowerCase()).add(`${path.toLowerCase()}.map`);
    for (const folder of foldersOf(chosen)) this.folders.add(folder);
    return path;
  }

  private isFree(segments: string[]): boolean {
    const path = segments.join("/").toLowerCase();
    const isFolder = this.folders.has(path) || this.folders.has(`${path}.map`);
    return !isFolder && ![path, ...foldersOf(segments)].some((each) => this.taken.has(each));
  }
}

const foldersOf = (segments: string[]): string[] =>
  segments.slice(1).map((_, depth) =>
    segments
      .slice(0, depth + 1)
      .join("/")
      .toLowerCase(),
  );
