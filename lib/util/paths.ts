/** `https://cdn.example.com`, or `//cdn.example.com` */
const ORIGIN = /^([a-z][a-z0-9+.-]*:)?\/\/[^/]*/i;

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));
export const withoutQuery = (url: string): string => url.replace(/[?#].*$/s, "");
export const withoutOrigin = (url: string): string => url.replace(ORIGIN, "");

/** `a` and `a/b` for `a/b/c.js`. */
export function foldersOf(path: string): string[] {
  const folders: string[] = [];
  for (let slash = path.indexOf("/"); slash >= 0; slash = path.indexOf("/", slash + 1))
    folders.push(path.slice(0, slash));
  return folders;
}

export function extensionOf(path: string): string {
  return /\.([^./]+)$/.exec(path)?.[1].toLowerCase() ?? "";
}

const LEADING_UPS = /^(?:\.\.\/)+/;
/** A backslash, or a segment that is empty, `.` or `..`. */
const NEEDS_NORMALISING = /\\|(?:^|\/)\.{0,2}(?:\/|$)/;

/** Joins and normalises with forward slashes. Leading `..` segments stay, and a leading slash goes. */
export function joinPath(...parts: string[]): string {
  const joined = parts.join("/");
  if (!NEEDS_NORMALISING.test(joined.replace(LEADING_UPS, ""))) return joined;
  const segments: string[] = [];
  for (const segment of joined.split(/[\\/]/)) {
    if (segment === ".." && segments.length && segments.at(-1) !== "..") segments.pop();
    else if (segment && segment !== ".") segments.push(segment);
  }
  return segments.join("/");
}

/** Undoes percent-encoding, unless the text only looks as if it had some. */
export function percentDecode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Those with the fewest folders first, and otherwise in the order given. */
export function shallowestFirst(paths: readonly string[]): string[] {
  const measured = paths.map((path) => ({ path, depth: path.split("/").length }));
  return measured.sort((a, b) => a.depth - b.depth).map(({ path }) => path);
}

export function commonPrefixLength<T>(a: readonly T[], b: readonly T[]): number {
  let length = 0;
  while (length < a.length && length < b.length && a[length] === b[length]) length++;
  return length;
}

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}
