import { withoutQuery } from "../util/paths";

const ORIGIN = /^(?:[a-z][a-z0-9+.-]*:)?\/\/([^/]*)/i;

/** A URL that may lack its origin. */
export interface Address {
  /** With any port, and null for a URL that is relative. */
  host: string | null;
  /** Up to the last slash, and with it. */
  folder: string;
  file: string;
}

export function parseAddress(url: string): Address {
  const bare = withoutQuery(url);
  const path = bare.replace(ORIGIN, "");
  const host = ORIGIN.exec(bare)?.[1].toLowerCase() ?? null;
  const end = path.lastIndexOf("/") + 1;
  return { host, folder: path.slice(0, end) || (host === null ? "" : "/"), file: path.slice(end) };
}
