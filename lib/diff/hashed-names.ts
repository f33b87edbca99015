// Telling a content hash in a file's name from a word.
import { baseName } from "../util/paths";

/** A UUID, or a run of hex digits. A short run needs a dot before it, a digit and a letter: `bundle.3fa1c.js`. */
const HEX =
  /(?<=^|[._~-])(?:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|[0-9a-f]{8,})(?=$|[._-])|(?<=\.)(?=[a-f]*\d)(?=\d*[a-f])[0-9a-f]{5,7}(?=\.)/g;
/** Eight characters of base64url or base32, with the second hash of a resized image if there is one; or a longer run. */
const OTHER_ALPHABETS = /(?<=^|[._~-])(?:[\w-]{8}(?:_[A-Za-z0-9]{5,7})?|[A-Za-z0-9]{9,})(?=\.)/g;
/** A folder named by a build's random id. */
const RANDOM_ID = /^[\w-]{21}$/;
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
