// The parts of reading a source's name that belong to no tool.
import { joinPath, percentDecode } from "../util/paths";
import { shorten } from "../util/wording";

/** What a source's name says about where it was. */
export interface SourceLocation {
  /**
   * `project`: relative to the bundler's context. `map`: relative to the map. `absolute`: from the root of the build
   * machine, without the leading slash. `other`: not a path at all.
   */
  base: "project" | "map" | "absolute" | "other";
  /** Once located, it is normalised, and may start with `../`. */
  path: string;
  /** The project or library that the name says it is from. It may be empty. */
  namespace?: string;
  /** How far up it lies was lost, so it is no evidence of a second copy of its package. */
  isHeightUnknown?: boolean;
}

const URL_PARTS = /^([a-z][a-z0-9+.-]+):\/\/(.*)$/is;
const HOST = /^[^/]*\/?/;
const LEADING_SLASHES = /^\/+/;
const QUERY = /(?<=.)\?.*$/s;
const SLASH_BEFORE_DRIVE = /^\/(?=[a-z]:\/)/i;
const ABSOLUTE = /^(\/|[a-z]:\/)/i;
const DRIVE = /^[a-z]:/;
export const LONGEST_PATH = 1000;

/** Escapes of characters that an encoder leaves alone, as in Next's `%5Ffolder`, are part of the name. */
const ESCAPES = /(?:%(?:2[0-9a-cf]|3[a-f]|40|5[b-e]|60|7[b-d]|[89a-f][0-9a-f]|00))+/gi;
/**
 * A plugin's prefix before a path on the build machine, which the bundler then took for a relative path:
 * `../../virtual:nuxt:/home/ci/app/.nuxt/routes.mjs` or `sass-plugin:C:/app/src/a.scss`.
 */
const PREFIXED_ABSOLUTE =
  /^(?:\.\.?\/)*(?!(?:https?|webpack|rspack|ng):)(?:[^/:]{2,}:)+((?:[a-z]:)?(?:\/[^/]+){3,})$/is;

/** Sources are URLs, and some bundlers encode them as such. */
export function decodeEscapes(path: string): string {
  return path.includes("%") ? path.replace(ESCAPES, percentDecode).replaceAll("\\", "/") : path;
}

/** The path in a URL. Any other name stays as it is. */
export function outOfUrl(location: SourceLocation): SourceLocation {
  const url = URL_PARTS.exec(location.path);
  if (!url) return location;
  const scheme = url[1].toLowerCase();
  const rest = url[2];
  if (scheme === "file") return { base: "absolute", path: `/${rest.replace(LEADING_SLASHES, "")}` };
  if (scheme === "http" || scheme === "https") return { base: "project", path: rest.replace(HOST, "") };
  return { base: "project", path: rest.replace(LEADING_SLASHES, "") };
}

export function normalised(location: SourceLocation): SourceLocation {
  const request = location.path.replace(QUERY, "");
  const path = (PREFIXED_ABSOLUTE.exec(request)?.[1] ?? request).replace(SLASH_BEFORE_DRIVE, "");
  if (!ABSOLUTE.test(path)) return { ...location, path: shorten(joinPath(path), LONGEST_PATH) };
  return { base: "absolute", path: joinPath(path.replace(DRIVE, (drive) => drive.toUpperCase())) };
}
