import { unique } from "../../util/collections";
import type { ShareOptions } from "./stats";

/** What the federation runtime's settings look like in built code. It is searched as text. */
export interface CodeFederation {
  consumed: ShareOptions[];
  isLoadedFirst: boolean;
  /** Metro's list of the packages that are there before anything runs. */
  earlyShared: string[] | null;
  uniqueName: string | null;
}

const SHARE_KEY = /shareKey"?:\s*"([^"]+)"/g;
// An assignment, as opposed to the runtime's own comparisons.
const LOADED_FIRST = /(?<![=!])[=:]\s*["']loaded-first["'](?!\s*[=!]=)/;
const REACH = 400;

export function federationOfCode(code: string): CodeFederation {
  const consumed = [...code.matchAll(SHARE_KEY)].flatMap(({ 1: name, index }): ShareOptions[] => {
    // Rspack writes the options after the key. The webpack plugin writes them before it, flat or under `shareConfig`.
    const before = code.slice(Math.max(0, index - REACH), index);
    const siblings = `${/[^{}]*$/.exec(before)?.[0]}${/^[^{}]*/.exec(code.slice(index, index + REACH))?.[0]}`;
    const options = /singleton"?:/.test(siblings) ? siblings : /shareConfig"?:\s*\{([^{}]*)\}[^{]*$/.exec(before)?.[1];
    if (!options) return [];
    const flag = (field: string): boolean => new RegExp(`${field}"?:\\s*(!0|true)`).test(options);
    const requiredVersion = /requiredVersion"?:\s*"([^"]*)"/.exec(options)?.[1] ?? null;
    return [
      {
        name,
        scope: /shareScope"?:\s*\[?"([^"]*)"/.exec(siblings)?.[1] ?? "default",
        requiredVersion,
        singleton: flag("singleton"),
        strictVersion: flag("strictVersion"),
        eager: flag("eager"),
        hasFallback: true,
      },
    ];
  });
  const early = /__EARLY_SHARED__\s*=\s*\[([^\]]*)\]/.exec(code)?.[1];
  return {
    consumed,
    isLoadedFirst: LOADED_FIRST.test(code),
    earlyShared: early === undefined ? null : [...early.matchAll(/"([^"]+)"/g)].map(([, name]) => name),
    uniqueName: /\b(?:webpack|rspack)Chunk(\w+)/.exec(code)?.[1] ?? null,
  };
}

/** The modules in strings like "alias/Module". */
export function remoteModulesIn(code: string, alias: string): string[] {
  return unique(
    [...code.matchAll(new RegExp(`["']${alias.replace(/\W/g, "\\$&")}/([\\w./-]+)["']`, "g"))].map(
      ([, module]) => module,
    ),
  );
}
