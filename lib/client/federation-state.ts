import { parseAsArrayOf, parseAsString } from "nuqs";
import type { RemoteMapping } from "../federation/types";

/** What the federation page keeps in its URL. */
export const FEDERATION_QUERY = {
  builds: parseAsArrayOf(parseAsString).withDefault([]),
  team: parseAsString,
  environment: parseAsString,
  label: parseAsString,
  against: parseAsString,
  /** Each as REMOTE=APP. */
  remotes: parseAsArrayOf(parseAsString).withDefault([]),
};

/** A URL may have been edited, so what is no mapping is passed over. */
export function mappingsIn(remotes: readonly string[]): RemoteMapping[] {
  return remotes.flatMap((text) => {
    const at = text.lastIndexOf("=");
    return at > 0 && text.slice(at + 1).trim() ? [{ remote: text.slice(0, at), app: text.slice(at + 1) }] : [];
  });
}
