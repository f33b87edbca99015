import { hcl } from "d3";
import { BUNDLER_RUNTIME, type Owned, ownerOf } from "../report/owners";
import { getOrCreate } from "../util/collections";
import type { Theme } from "./theme";

/** A colour in both themes: a hue, and how strong it is. Chroma 0 is grey. */
export interface Tint {
  hue: number;
  chroma: number;
}

export const OWN_CODE: Tint = { hue: 272, chroma: 1.15 };
export const NO_MODULE: Tint = { hue: 270, chroma: 0.06 };
const RUNTIME: Tint = { hue: 240, chroma: 0.4 };
export const ASSET: Tint = { hue: 80, chroma: 0.3 };
export const GROWN: Tint = { hue: 28, chroma: 1.3 };
export const SHRUNK: Tint = { hue: 160, chroma: 1.05 };

// The accent's blue is left to the project's own code.
const PACKAGE_HUES = [8, 35, 58, 78, 98, 122, 146, 170, 195, 222, 308, 332, 350];

// These are so often large, and together, that their colours are not left to chance. In the order of the hues.
const COMMON_PACKAGES = [
  "react-native",
  "core-js",
  "moment",
  "scheduler",
  "rxjs",
  "zod",
  "vue",
  "next",
  "react-dom",
  "react",
  "lodash",
  "date-fns",
  "axios",
];

/** From the name alone, so that a package has one colour in every view and every build. */
export function tintOfName(name: string): Tint {
  if (COMMON_PACKAGES.includes(name)) return { hue: PACKAGE_HUES[COMMON_PACKAGES.indexOf(name)], chroma: 0.8 };
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return { hue: PACKAGE_HUES[(hash >>> 0) % PACKAGE_HUES.length], chroma: hash & 0x10000 ? 1 : 0.72 };
}

/** Of a package, a workspace or the runtime; null stands for the project's own code. */
export function tintOfPackage(name: string | null): Tint {
  if (name === null) return OWN_CODE;
  return name === BUNDLER_RUNTIME ? RUNTIME : tintOfName(name);
}

export function tintOfModule(module: Owned): Tint {
  const { kind, name } = ownerOf(module);
  return tintOfPackage(kind === "own" ? null : name);
}

/** From all ran to nothing ran, through grey. */
export function tintOfUnused(share: number): Tint {
  const step = Math.round(share * 10) / 10;
  return { hue: step > 0.5 ? GROWN.hue : SHRUNK.hue, chroma: 0.2 + Math.abs(step - 0.5) * 2.2 };
}

/** `mark` is for swatches and bars, `cell` for areas with text on them, `frame` for the groups around those. */
export type Shade = "mark" | "cell" | "frame";

const SHADES: Record<Theme, Record<Shade, [chroma: number, lightness: number]>> = {
  light: { mark: [46, 63], cell: [28, 83], frame: [12, 93] },
  dark: { mark: [42, 64], cell: [25, 37], frame: [12, 20] },
};
const cache = new Map<string, string>();

export function colourOf({ hue, chroma }: Tint, shade: Shade, theme: Theme): string {
  const [fullChroma, lightness] = SHADES[theme][shade];
  return getOrCreate(cache, `${hue} ${chroma} ${shade} ${theme}`, () =>
    hcl(hue, fullChroma * chroma, lightness).formatHex(),
  );
}

/** For styles, where the browser picks the theme. */
export const cssColourOf = (tint: Tint, shade: Shade = "mark"): string =>
  `light-dark(${colourOf(tint, shade, "light")}, ${colourOf(tint, shade, "dark")})`;

/** The few tokens of `globals.css` that canvases and editors need as plain colours. */
export const SURFACES: Record<
  Theme,
  { background: string; frame: string; edge: string; text: string; faintText: string }
> = {
  light: { background: "#ffffff", frame: "#f3f4f7", edge: "#d8dce4", text: "#171a21", faintText: "#4a5160" },
  dark: { background: "#15171c", frame: "#1c1f26", edge: "#343945", text: "#eceef2", faintText: "#b4bac6" },
};
