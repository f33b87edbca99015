import { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Page } from "../../api/schemas";
import { baseName } from "../../util/paths";

/** Next drops `content-encoding` from a route's answer. The web server gives this header that name on the way out. */
export const ENCODING_HEADER = "x-stored-encoding";

/** It is named in `accept-encoding`, and not refused as in `gzip;q=0`. */
const ACCEPTS_GZIP = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/;
/** What `encodeURIComponent` leaves, but a header's `filename*` may not hold. */
const LEFT_UNENCODED = /['()*]/g;
const UNSAFE_IN_QUOTED_NAME = /[^\w.@+-]/g;

/** A list that is short enough to need no second page. */
export const wholeList = <T>(items: T[]): Page<T> => ({ items, nextCursor: null });

/** Sends stored gzip as it is to a client that takes it, and unpacked to one that does not. */
export function gzippedResponse(
  request: Request,
  content: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  headers: Record<string, string>,
): Response {
  const takesGzip = ACCEPTS_GZIP.test(request.headers.get("accept-encoding") ?? "");
  const stored = Readable.from(content, { objectMode: false });
  const body = Readable.toWeb(takesGzip ? stored : stored.compose(createGunzip())) as ReadableStream<Uint8Array>;
  return new Response(body, {
    headers: { ...headers, vary: "accept-encoding", ...(takesGzip && { [ENCODING_HEADER]: "gzip" }) },
  });
}

export const gzippedJson = (request: Request, packed: Uint8Array): Response =>
  gzippedResponse(request, [packed], { "content-type": "application/json" });

/** Uploaded files are untrusted, so no browser may ever treat one as a page or a script of ours. */
export function downloadHeaders(path: string): Record<string, string> {
  const name = baseName(path).toWellFormed();
  const encoded = encodeURIComponent(name).replace(
    LEFT_UNENCODED,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  return {
    "content-type": "application/octet-stream",
    "content-disposition": `attachment; filename="${name.replace(UNSAFE_IN_QUOTED_NAME, "_")}"; filename*=UTF-8''${encoded}`,
    "content-security-policy": "sandbox; default-src 'none'",
  };
}
