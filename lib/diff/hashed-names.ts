// Telling a content hash in a file's name from a word.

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

function markHashes(segment: string, mayBeWord: boolean): string {
  if (RANDOM_ID.test(segment) && !readsAsWords(segment)) return MARK;
  const marked = segment.replace(HEX, MARK);
  if (marked !== segment) return marked;
  // A name has one hash, after the part that people chose.
  const candidates = [...segment.matchAll(OTHER_ALPHABETS)];
  const hash = candidates.findLast(([token]) => !readsAsWords(token)) ?? (mayBeWord ? candidates.at(-1) : undefined);
  return hash ? segment.slice(0, hash.index) + MARK + segment.slice(hash.index + hash[0].length) : segment;
}

const markPath = (path: string, mayBeWord: boolean): string =>
  path
    .split("/")
    .map((segment) => markHashes(segment, mayBeWord))
    .join("/");

/** `assets/Dashboard.B1x9Qk2a.js` becomes `assets/Dashboard.#.js`. */
export const withoutHashes = (path: string): string => markPath(path, false);

/** Also without a word that stands where a hash would. Two names that agree only in this may be of different files. */
export const withoutPossibleHashes = (path: string): string => markPath(path, true);
