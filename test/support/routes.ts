// For tests of frameworks, whose files are written here in the shapes that the real tools give them.
import { type Contents, reportOf } from "./fixtures";

/** The same files, in a folder. */
export const under = (folder: string, contents: Contents): Contents =>
  Object.fromEntries(Object.entries(contents).map(([path, content]) => [`${folder}/${path}`, content]));

/** Files that hold nothing of note. Each is different, so that none is taken for a copy. */
export const plainFiles = (...paths: string[]): Contents =>
  Object.fromEntries(
    paths.map((path) => [path, path.endsWith(".css") ? `a{content:"${path}"}` : `export default "${path}";`]),
  );

const namesOf = (paths: string[]) =>
  paths
    .map((path) => path.split("/").pop())
    .sort()
    .join(" ");

/** For each entry, the names of the files that it loads at start. */
export async function routesOf(contents: Contents, target?: string) {
  const { entries } = await reportOf(contents, { target });
  return Object.fromEntries(entries.map(({ name, initialFiles }) => [name, namesOf(initialFiles)]));
}

/** For each target, the folders and files at the top of the build that it has. */
export async function targetsOf(contents: Contents) {
  const tops: Record<string, string[]> = {};
  for (const { name } of (await reportOf(contents)).targets) {
    const { files } = await reportOf(contents, { target: name });
    tops[name] = [...new Set(files.map(({ path }) => path.split("/")[0]))].sort();
  }
  return tops;
}
