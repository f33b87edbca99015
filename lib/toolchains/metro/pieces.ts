// Metro can cut one bundle into many files, which its one map describes together.

/** The id in the path of a file RAM bundle's module, or null. */
export const ramModuleIdOf = (path: string): string | null => /(?:^|\/)js-modules\/(\d+)\.js$/.exec(path)?.[1] ?? null;
export const segmentIdOf = (path: string): string | null => /(?:^|\/)seg-(\d+)\.js$/.exec(path)?.[1] ?? null;
