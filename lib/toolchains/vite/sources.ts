import type { SourceHabits } from "../toolchain";

/** Rollup's plugins mark a module that has no file with a NUL. */
const VIRTUAL_MARK = "\0";
/** The dev server's way to a file outside its root. */
const FILE_SYSTEM = /^\/@fs(?=\/)/;

/** Vite's, and those of Rollup and Rolldown under it. */
export const viteSources: SourceHabits = {
  undecorate: (request) => request.replaceAll(VIRTUAL_MARK, "").replace(FILE_SYSTEM, ""),
};
