import type { SourceHabits } from "../toolchain";

/** The hash is of the generated entry's text, which holds absolute paths. */
const HASHED_ENTRY = /(?<=node_modules\/\.federation\/entry)\.[0-9a-f]+(?=\.js$)/;
const RUNTIME =
  /^module_federation\/|^data:text\/javascript,import __module_federation|(^|\/)node_modules\/(\.federation|\.mf-metro|__mf__virtual)\//;

export const isFederationRuntime = (path: string): boolean => RUNTIME.test(path);

export const federationSources: SourceHabits = {
  undecorate: (request) => request.replace(HASHED_ENTRY, ""),
};
