import { hcl } from "d3";
import { getOrCreate } from "../util/collections";
import type { Theme } from "./theme";

/** A colour in both themes: a hue, and how strong it is. Chroma 0 is grey. */
export interface Tint {
  hue: number;
  chroma: number;
  /** Darker than the rest, which doubles the colours that can be told apart. */
  isDeep?: boolean;
}

export const OWN_CODE: Tint = { hue: 272, chroma: 1.15 };
export const NO_MODULE: Tint = { hue: 270, chroma: 0.06 };
export const RUNTIME: Tint = { hue: 240, chroma: 0.4 };
export const ASSET: Tint = { hue: 80, chroma: 0.3 };
export const GROWN: Tint = { hue: 28, chroma: 1.3 };
export const SHRUNK: Tint = { hue: 160, chroma: 1.05 };

/**
 * Around the colour wheel, less the accent's blue, which is left to the project's own code. Light and deep ones take
 * turns, so that any two differ clearly in hue or in lightness.
 */
export const PALETTE: readonly Tint[] = [310, 329, 348, 7, 26, 45, 64, 83, 102, 121, 140, 160, 180, 202, 224, 242].map(
  (hue, index) => ({ hue, chroma: 1, isDeep: index % 2 === 1 }),
);

// These are so often large, and together, that their first choices are not left to chance.
const COMMON_PACKAGES = new Map([
  ["lodash", 0],
  ["date-fns", 2],
  ["core-js", 4],
  ["moment", 6],
  ["rxjs", 8],
  ["vue", 10],
  ["next", 10],
  ["react-native", 2],
  ["react-dom", 12],
  ["react", 14],
]);

/** The place in the palette that a name takes if it is free, so that most packages look the same in every build. */
export function firstChoiceOf(name: string): number {
  // FNV-1a.
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return COMMON_PACKAGES.get(name) ?? (hash >>> 16) % PALETTE.length;
}

/** For what belongs to no one build. In a build, `tintsOf` keeps neighbours apart. */
export const tintOfName = (name: string): Tint => PALETTE[firstChoiceOf(name)];

/** From all ran to nothing ran, through grey. */
export function tintOfUnused(share: number): Tint {
  const step = Math.round(share * 10) / 10;
  return { hue: step > 0.5 ? GROWN.hue : SHRUNK.hue, chroma: 0.2 + Math.abs(step - 0.5) * 2.2 };
}

/** `mark` is for swatches and bars, `cell` for areas with text on them, `frame` for the groups around those. */
export type Shade = "mark" | "cell" | "frame";

const SHADES: Record<Theme, Record<Shade, { chroma: number; lightness: number; deepLightness: number }>> = {
  light: {
    mark: { chroma: 44, lightness: 69, deepLightness: 53 },
    cell: { chroma: 27, lightness: 86, deepLightness: 75 },
    frame: { chroma: 12, lightness: 94, deepLightness: 89 },
  },
  dark: {
    mark: { chroma: 42, lightness: 69, deepLightness: 53 },
    cell: { chroma: 27, lightness: 39, deepLightness: 28 },
    frame: { chroma: 12, lightness: 21, deepLightness: 16 },
  },
};
const cache = new Map<string, string>();

export function colourOf({ hue, chroma, isDeep }: Tint, shade: Shade, theme: Theme): string {
  const full = SHADES[theme][shade];
  return getOrCreate(cache, `${hue} ${chroma} ${isDeep} ${shade} ${theme}`, () =>
    hcl(hue, full.chroma * chroma, isDeep ? full.deepLightness : full.lightness).formatHex(),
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
  light: { background: "#ffffff", frame: "#f3f4f7", edge: "#d8dce4", text: "#171a21", faintText: "#3b414e" },
  dark: { background: "#15171c", frame: "#1c1f26", edge: "#343945", text: "#eceef2", faintText: "#cdd2db" },
};
