import { TOOLCHAINS } from "../toolchains/list";

const LITTER = /(^|\/)(__MACOSX\/|\.git\/|\._[^/]*$|(\.DS_Store|Thumbs\.db|desktop\.ini|\.gitkeep|\.gitignore)$)/i;

/** What an operating system or version control leaves in a folder. */
export const isLitter = (path: string): boolean => LITTER.test(path);

/** Tells the files that a toolchain keeps for itself, such as its cache. */
export function clutterAmong(paths: ReadonlySet<string>): (path: string) => boolean {
  const tests = TOOLCHAINS.flatMap((toolchain) => toolchain.clutter?.(paths) ?? []);
  return (path) => tests.some((isClutter) => isClutter(path));
}

/** The files that an analysis can use. The rest need not be uploaded or kept. */
export function withoutClutter<T extends { path: string }>(files: readonly T[]): T[] {
  const isClutter = clutterAmong(new Set(files.map((file) => file.path)));
  return files.filter(({ path }) => !isLitter(path) && !isClutter(path));
}
