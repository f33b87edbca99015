import type { SourceHabits } from "../toolchain";

/** Re.Pack names a `data:` module by a hash of its text, which holds absolute paths. */
const INLINED = /^inlined-[0-9a-f]{4}$/;
const RUNTIME = /^repack\/(init|guarded require|polyfills|inlined)$/;

export const isRepackRuntime = (path: string): boolean => RUNTIME.test(path);

export const repackSources: SourceHabits = {
  undecorate: (request) => request.replace(INLINED, "repack/inlined"),
};
