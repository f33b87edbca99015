// Telling a content hash in a file's name from a word.
import { groupBy } from "../util/collections";
import { baseName, folderOf } from "../util/paths";

/** A UUID, or a run of hex digits. A short run needs a dot before it, a digit and a letter: `bundle.3fa1c.js`. */
const HEX =
  /(?<=^|[._~-])(?:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9a-f]{8,})(?=$|[._-])|(?<=\.)(?=[a-f]*\d)(?=\d*[a-f])[0-9a-f]{5,7}(?=\.)/g;
/** Eight characters of base64url or base32, or a longer run. */
const ONE_HASH = /(?<=^|[._~-])(?:[\w-]{8}|[A-Za-z0-9]{9,})(?=\.)/;
/** `hero.B1x9Qk2a_Z1fGh7k.webp`. Only an image has a second hash: `index-Vf_WqIiN.js` is a name and one hash. */
const RESIZED_IMAGE = /(?<=\.)[\w-]{8}_[A-Za-z0-9]{5,7}(?=\.(?:avif|gif|jpe?g|png|svg|webp)$)/;
const OTHER_ALPHABETS = new RegExp(`${RESIZED_IMAGE.source}|${ONE_HASH.source}`, "g");
/** A folder named by a build's random id. */
const RANDOM_ID = /^[\w-]{21}$/;
/** What people put in a name: `Arrow`, `left`, a dash, or a number at the end. */
const WORD = /[A-Z]?[a-z]{2,}|[-_]|v?\d+$/g;
const LONG_WORD = /[A-Z]?[a-z]{3,}|[-_]/g;
const VOWEL = /[aeiouy]/i;
const HASH_LENGTH = 8;
const MARK = "#";

/** `Settings`, `arrow-16` and `PDFViewer` do; `B1x9Qk2a` does not. About one real hash in fifty does too. */
function readsAsWords(token: string): boolean {
  if (!VOWEL.test(token)) return false;
  if (token.length === HASH_LENGTH) return token.replace(WORD, "") === "";
  return token.replace(LONG_WORD, "").length < token.length / 2;
}

/** Marks the last token that `isHash` accepts. A name has its hash after the part that people chose. */
function markLast(name: string, isHash: (token: RegExpExecArray) => boolean): string {
  const hash = [...name.matchAll(OTHER_ALPHABETS)].findLast(isHash);
  return hash ? name.slice(0, hash.index) + MARK + name.slice(hash.index + hash[0].length) : name;
}

function markHashes(segment: string): string {
  if (RANDOM_ID.test(segment) && !readsAsWords(segment)) return MARK;
  const marked = segment.replace(HEX, MARK);
  const lastMark = marked.lastIndexOf(MARK);
  return markLast(marked, (token) => token.index > lastMark && !readsAsWords(token[0]));
}

/** `assets/Dashboard.B1x9Qk2a.js` becomes `assets/Dashboard.#.js`. */
export const withoutHashes = (path: string): string => path.split("/").map(markHashes).join("/");

/**
 * Where a path has no clear hash, a word that stands where one would is marked: `user-Settings.js` becomes `user-#.js`.
 * Such a name may pair with one that has a clear hash there, but not with another like it.
 */
export function withoutPossibleHashes(path: string): string {
  const marked = withoutHashes(path);
  if (marked !== path) return marked;
  const name = baseName(path);
  const folder = path.slice(0, path.length - name.length);
  return folder + markLast(name, (token) => token.index > 0 && token[0].length === HASH_LENGTH);
}

/** A hash, and what must follow it in a text for that to be a mention of its file and not a word. */
export interface NameHash {
  hash: string;
  then: string;
}

/** Thirteen characters of base 38 or 40 are 64 bits, so the first is a low digit: `0cz1d0mv5g_q7.js`. */
const BASE_38 = /(?<=^|[.-])[0-3][0-9a-z_.~-]{12}(?=\.\w+$)/;
/** `482.js` or `482-a1b2.js` */
const NUMBERED = /^\d+[.-]/;

function hashesInSegment(segment: string, isName: boolean): NameHash[] {
  if (!isName && RANDOM_ID.test(segment) && !readsAsWords(segment)) return [{ hash: segment, then: "" }];
  const lastToken = [...segment.matchAll(OTHER_ALPHABETS)].at(-1);
  const hex = [...segment.matchAll(HEX)];
  if (hex.length) {
    // What looks like hex may be a date, with the real hash after it: `20260101-news-B1x9Qk2a.js`.
    const endOfHex = hex[hex.length - 1].index + hex[hex.length - 1][0].length;
    const isLater = isName && lastToken && lastToken.index > endOfHex && !readsAsWords(lastToken[0]);
    // A loader's table has hex hashes on their own, without the rest of the name.
    return [...hex, ...(isLater ? [lastToken] : [])].map(([hash]) => ({ hash, then: "" }));
  }
  const whole = BASE_38.exec(segment);
  const token = whole ?? lastToken;
  if (!token || !isName) return [];
  const [hash] = token;
  if (!readsAsWords(hash)) return [{ hash, then: "" }];
  const standsLikeHash = whole || (token.index > 0 && hash.length === HASH_LENGTH);
  return standsLikeHash ? [{ hash, then: segment.slice(token.index + hash.length) }] : [];
}

/** All that may be a hash in a path, as other files would spell it. */
export function hashesIn(path: string): NameHash[] {
  const segments = path.split("/");
  return segments.flatMap((segment, at) => hashesInSegment(segment, at === segments.length - 1));
}

/** `B1x9Qk2a.js`, as Nuxt and SvelteKit name their chunks; or `Settings.js`. */
const EIGHT_ALONE = /^[\w-]{8}\.(?:m?js|css)$/;
const FEWEST_HASHED_NEIGHBOURS = 2;

/** The files whose whole name reads as a word, but is a hash by chance, as most of their type in their folder clearly are. */
function hashesLikeWords(paths: readonly string[]): Set<string> {
  const placeOf = (path: string): string => folderOf(path) + path.slice(path.lastIndexOf("."));
  const found = [...groupBy(paths, placeOf).values()].flatMap((neighbours) => {
    const alike = neighbours.filter((path) => EIGHT_ALONE.test(baseName(path)));
    const words = alike.filter((path) => !hashesIn(baseName(path)).length);
    const clear = alike.length - words.length;
    return clear >= FEWEST_HASHED_NEIGHBOURS && clear > neighbours.length / 2 ? words : [];
  });
  return new Set(found);
}

/** The names of one build, which show together what one alone cannot. */
export class BuildNames {
  private readonly likeWords: Set<string>;

  constructor(paths: readonly string[]) {
    this.likeWords = hashesLikeWords(paths);
  }

  hashesIn(path: string): NameHash[] {
    if (!this.likeWords.has(path)) return hashesIn(path);
    const name = baseName(path);
    return [...hashesIn(path), { hash: name.slice(0, HASH_LENGTH), then: name.slice(HASH_LENGTH) }];
  }

  withoutHashes(path: string): string {
    if (!this.likeWords.has(path)) return withoutHashes(path);
    const name = baseName(path);
    return withoutHashes(path.slice(0, -name.length)) + MARK + name.slice(HASH_LENGTH);
  }

  /** Whether some of a file's name is a hash or a chunk's number. */
  isMachineNamed(path: string): boolean {
    return NUMBERED.test(baseName(path)) || hashesIn(baseName(path)).length > 0 || this.likeWords.has(path);
  }
}
