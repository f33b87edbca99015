import { outermostAmong } from "../util/folders";
import { folderOf, joinPath } from "../util/paths";
import type { CachingHabits } from "./caching";
import { esbuildCaching } from "./esbuild/caching";
import { NOT_SERVED, SERVER, type Toolchain } from "./toolchain";

const RECORD = /(^|\/)(3rdpartylicenses\.txt|prerendered-routes\.json)$/;
const PAGES = ["index.html", "index.csr.html"];

/** Its builder lets nobody choose the chunks, so the cure for the esbuild under it is of no use. */
export const angularCaching: CachingHabits = {
  name: "angular",
  wrote: (report) =>
    report.packages.some(({ name }) => name === "@angular/core") && Boolean(esbuildCaching.wrote?.(report)),
  cure: () => null,
};

/** Angular writes the site to `browser/`, and its licences, route list and server beside that. */
export const angular: Toolchain = {
  survey(build) {
    const holdsSite = (folder: string): boolean => PAGES.some((page) => build.has(joinPath(folder, "browser", page)));
    const records = build.find(RECORD).filter((path) => holdsSite(folderOf(path)));
    if (!records.length) return null;
    const isRecord = new Set(records);
    const serverOf = outermostAmong(records.map((path) => joinPath(folderOf(path), "server")));
    return {
      placeOf(path) {
        if (isRecord.has(path)) return NOT_SERVED;
        return serverOf(path) === undefined ? undefined : SERVER;
      },
    };
  },
};
