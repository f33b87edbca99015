import type { GeneratedFile } from "../../../analysis/generated-file";
import { jsonTextOf, outlineJson } from "../../../formats/json-document";
import { isDataUrl } from "../../../sourcemap/comments";
import { InputError, isInputError } from "../../../util/input-error";
import { fetchFrom } from "../capture/devtools";
import type { SiteFile } from "./site-files";

export interface MapAccess {
  /** The only origins that are asked. */
  origins: ReadonlySet<string>;
  /** What a signed-in visitor sends to a URL; nothing if the user gave no credentials for it. */
  headersFor(url: URL): Promise<Record<string, string>>;
  limitMs: number;
}

export interface ServedMap {
  /** Null for an inline map. */
  map: Uint8Array | null;
  isPublic: boolean;
}

/**
 * The map that a file's header or comment names; null if it names none. It is asked for as a stranger first, to learn
 * whether it is public. Throws if it cannot be had.
 */
export async function servedMapOf(
  file: SiteFile,
  { links }: GeneratedFile,
  access: MapAccess,
  isNeeded: boolean,
): Promise<ServedMap | null> {
  const { origins, headersFor, limitMs } = access;
  // The header comes first, as in ECMA-426.
  const named = file.mapHeader ?? links.mapUrl;
  if (!named) return null;
  if (isDataUrl(named)) {
    const isAnonymous = !Object.keys(await headersFor(file.url)).length;
    const asStranger = isAnonymous ? file.body : await fetchFrom(file.url, { limitMs }).catch(() => null);
    return { map: null, isPublic: asStranger?.length === file.body.length };
  }
  const url = URL.parse(named, file.url.href);
  if (!url || !origins.has(url.origin))
    throw new InputError("Its map is not on a measured origin, and is not fetched. Give the build with --maps.");

  try {
    return { map: await fetchMap(url, {}, limitMs), isPublic: true };
  } catch (error) {
    const headers = await headersFor(url);
    if (!isInputError(error) || !isNeeded || !Object.keys(headers).length) throw error;
    return { map: await fetchMap(url, headers, limitMs), isPublic: false };
  }
}

async function fetchMap(url: URL, headers: Record<string, string>, limitMs: number): Promise<Uint8Array> {
  const bytes = await fetchFrom(url, { headers, limitMs });
  // Many servers answer for a missing file with their home page, or with a form to sign in.
  const { fields } = outlineJson(jsonTextOf(bytes));
  if (!fields.has("mappings") && !fields.has("sections"))
    throw new InputError(`${url.origin}${url.pathname} is no source map.`);
  return bytes;
}
