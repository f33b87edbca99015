import { groupBy, unique } from "../util/collections";

/** A file that the user gave the page. Blobs pass to workers by reference, so nothing is read on the main thread. */
export interface GivenFile {
  path: string;
  blob: Blob;
}

export interface Given {
  name: string;
  files: GivenFile[];
}

/** Paths are made relative to the folder, if one folder was all that was given. */
function named(files: GivenFile[]): Given {
  const tops = unique(files.map(({ path }) => path.split("/")[0]));
  if (tops.length === 1 && files[0].path.includes("/")) {
    return { name: tops[0], files: files.map(({ path, blob }) => ({ path: path.slice(tops[0].length + 1), blob })) };
  }
  const main = files.filter(({ path }) => !path.endsWith(".map"));
  if (main.length === 1) return { name: main[0].path, files };
  return { name: tops.length === 1 ? tops[0] : `${files.length} files`, files };
}

export const givenByInput = (list: FileList): Given =>
  named([...list].map((file) => ({ path: file.webkitRelativePath || file.name, blob: file })));

/** Must be called during the event: afterwards the browser empties `data`. */
export async function givenByTransfer(data: DataTransfer): Promise<Given> {
  const items = [...data.items]
    .filter((item) => item.kind === "file")
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  // The folders of several apps are often all named "dist".
  const areNamesShared = new Set(items.map(({ entry, file }) => (entry ?? file)?.name)).size < items.length;
  const found = await Promise.all(
    items.map(({ entry, file }, index) => {
      if (entry?.isDirectory) return filesIn(entry, areNamesShared ? `${index + 1}-` : "");
      return file ? [{ path: file.name, blob: file }] : [];
    }),
  );
  return named(found.flat());
}

const FEDERATION_FILE = /\/(mf-manifest\.json|remoteEntry\.(m?js|json)|__federation_[^/]*)$/;
const APP_FILE = /\/(stats\.json|mf-manifest\.json|remoteEntry\.(m?js|json)|__federation_[^/]*)$/;

/** Several folders that each hold an app, of which one at least is federated, are several builds. Anything else is one. */
export function splitApps(given: Given): Given[] {
  const byFolder = [...groupBy(given.files, ({ path }) => path.split("/")[0]).values()];
  // A host may have no file that is named for what it is. But a file beside the folders makes them parts of one build.
  const areOnlyFolders = given.files.every(({ path }) => path.includes("/"));
  const isApp = (files: GivenFile[]): boolean =>
    files.some(({ path }) => APP_FILE.test(path) || (areOnlyFolders && /\.m?js$/.test(path)));
  const apps = byFolder.filter(isApp);
  const isFederation = apps.length > 1 && given.files.some(({ path }) => FEDERATION_FILE.test(path));
  return isFederation ? apps.map(named) : [given];
}

/** An object's first key, perhaps after the `)]}'` line that guards a map. */
const JSON_START = /^\s*(\)\]\}'.*\s*)?\{\s*"/;
const MAP_FIELD = /"(mappings|sections)"\s*:/;

/** Pasted text is taken if it is a map, stats, or code that carries its map. */
export function givenByText(text: string): Given | null {
  const path = nameOfPasted(text);
  return path ? { name: path, files: [{ path, blob: new Blob([text]) }] } : null;
}

function nameOfPasted(text: string): string | null {
  if (JSON_START.test(text)) return MAP_FIELD.test(text) ? "pasted.js.map" : "pasted.json";
  if (!text.includes("sourceMappingURL=data:")) return null;
  // A style sheet has its map in a block comment.
  return text.trimEnd().endsWith("*/") ? "pasted.css" : "pasted.js";
}

async function filesIn(entry: FileSystemEntry, prefix: string): Promise<GivenFile[]> {
  const path = prefix + entry.name;
  if (entry.isFile)
    return [
      {
        path,
        blob: await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
      },
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const children: FileSystemEntry[] = [];
  // Browsers list a folder a hundred entries at a time.
  for (
    let batch;
    (batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))).length;
  )
    children.push(...batch);
  const isProject = children.some(({ name }) => name === "package.json");
  const wanted = children.filter(({ name }) => name !== ".git" && !(isProject && name === "node_modules"));
  return (await Promise.all(wanted.map((child) => filesIn(child, `${path}/`)))).flat();
}
