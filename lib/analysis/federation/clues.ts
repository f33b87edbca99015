import type { FederationSurvey } from "../../toolchains/federation/wiring";
import { TOOLCHAINS } from "../../toolchains/list";
import type { Survey } from "../../toolchains/toolchain";
import type { FederationClues } from "./read-federation";

const PLUGINS = TOOLCHAINS.flatMap((toolchain) => toolchain.federation ?? []);

export const declaresFederation = ({ federation }: Survey): boolean => Boolean(federation?.declarations.length);

/** Null if nothing suggests that the build is part of a federation, so that no parser need be loaded. */
export function federationClues(
  surveys: readonly Survey[],
  files: readonly { path: string; marks?: string[] }[],
): FederationClues | null {
  const marked = PLUGINS.map((plugin) => ({
    plugin,
    paths: files.filter(({ marks }) => marks?.some((mark) => plugin.marks.includes(mark))).map(({ path }) => path),
  })).filter(({ paths }) => paths.length);
  if (!marked.length && !surveys.some(declaresFederation)) return null;
  return {
    marked,
    surveys: surveys.flatMap((survey): FederationSurvey[] => (survey.federation ? [survey.federation] : [])),
  };
}
