import { unique } from "../util/collections";

/**
 * The package in `from "@acme/ui/button"`, `import("dayjs")` or `require("x")`. The text is still a JSON string, so a
 * double quote has a backslash before it.
 */
const BARE_IMPORT = /(?:from|import|require)[ (]{0,3}\\?["']((?:@[\w.-]{1,100}\/)?\w[\w.-]{0,100})[/\\'"]/g;
/** A source beyond this is data or a bundle, and its imports are at the top. */
const MOST_BYTES = 200_000;

const decoder = new TextDecoder();

/** The packages that a source seems to import. It is a search, not a parse: the names only ever confirm a folder's. */
export function importedNamesIn(jsonText: Uint8Array): string[] | undefined {
  const text = decoder.decode(jsonText.subarray(0, MOST_BYTES));
  const names = unique(Array.from(text.matchAll(BARE_IMPORT), (match) => match[1]));
  // A match would otherwise keep the whole text that it was cut from alive.
  return names.length ? structuredClone(names) : undefined;
}
