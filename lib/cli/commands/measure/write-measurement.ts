import fs from "node:fs/promises";
import path from "node:path";
import pLimit from "p-limit";
import { Coverage } from "../../../analysis/coverage";
import { type GeneratedFile, readGeneratedFile } from "../../../analysis/generated-file";
import { readCoverage } from "../../../formats/coverage";
import { jsonTextOf } from "../../../formats/json-document";
import { explained } from "../../../node/read-input";
import type { Visit } from "../../../report/visit";
import type { Measurement } from "../../../toolchains/measurement/manifest";
import { MEASUREMENT_NAME } from "../../../toolchains/measurement/measurement";
import { InputError } from "../../../util/input-error";
import { withoutQuery } from "../../../util/paths";
import { OutputFolder, tolerating } from "../capture/output-folder";
import type { PrivateMaps } from "./private-maps";
import type { CoverageEntry } from "./recorder";
import { type MapAccess, servedMapOf } from "./served-maps";
import { folderOfOrigin, type SiteFile, SiteFiles } from "./site-files";
import type { PageRecord } from "./visit-page";

export interface MeasuredSite extends Pick<Measurement, "browser" | "failedPages"> {
  device: Visit["device"];
  pages: (PageRecord & { name: string })[];
  privateMaps: PrivateMaps | undefined;
  access: MapAccess;
}

const RECORDINGS = "_measurement";
const MAPS_AT_ONCE = 4;

/** Files of another run would count as this one's, and what is not ours to remove must stay. */
export async function checkOutput(out: string): Promise<void> {
  const names: string[] = await fs
    .readdir(out)
    .catch((error: NodeJS.ErrnoException) => (error.code === "ENOENT" ? [] : explained(out, Promise.reject(error))));
  if (names.length && !names.includes(MEASUREMENT_NAME))
    throw new InputError(`${out} holds other files than a measurement. Choose a new or an empty folder.`);
}

/** Only what the earlier manifest lists goes. */
async function removeEarlier(out: string): Promise<void> {
  const text = await fs.readFile(path.join(out, MEASUREMENT_NAME)).catch(() => null);
  if (!text) return;
  const { readMeasurement } = await import("../../../toolchains/measurement/manifest");
  let earlier: Measurement;
  try {
    earlier = readMeasurement(jsonTextOf(text));
  } catch {
    throw new InputError(`${path.join(out, MEASUREMENT_NAME)} cannot be read. Remove the folder, or choose another.`);
  }
  const names = [
    ...earlier.files.flatMap((file) => [file.path, `${file.path}.map`]),
    ...earlier.pages.flatMap(({ profile }) => profile ?? []),
  ];
  for (const location of names.map((name) => path.resolve(out, name)))
    if (location.startsWith(path.resolve(out) + path.sep)) await explained(location, fs.rm(location, { force: true }));
}

function unusedCounter(
  entries: CoverageEntry[],
  generated: ReadonlyMap<string, GeneratedFile>,
): (path: string) => number | undefined {
  const coverage = new Coverage(readCoverage(jsonTextOf(Buffer.from(JSON.stringify(entries)))), generated.keys());
  return (path) => {
    const file = generated.get(path);
    const used = file && coverage.usedBytesOf(file);
    return used?.reduce((unused, isUsed) => unused - isUsed, used.length);
  };
}

/** `paths` are those of the saved files, by URL. */
function requestsOf(
  { downloads }: PageRecord,
  paths: ReadonlyMap<string, string>,
  unusedIn: (path: string) => number | undefined,
): Measurement["pages"][number]["requests"] {
  return downloads.map(({ code: _code, ...download }) => ({
    ...download,
    url: withoutQuery(download.url),
    file: paths.get(download.url) ?? null,
    initiator: download.initiator && (paths.get(download.initiator) ?? withoutQuery(download.initiator)),
    unusedBytes: unusedIn(paths.get(download.url) ?? ""),
  }));
}

/** Saves the files, their maps, the recordings and the manifest. No URL keeps its query, which may hold a secret. */
export async function writeMeasurement(out: string, site: MeasuredSite): Promise<Measurement> {
  const files = new SiteFiles(site.pages[0].url.origin);
  const pathsByPage = site.pages.map(
    ({ downloads }) => new Map(downloads.flatMap(({ url, code }) => (code ? [[url, files.add(url, code).path]] : []))),
  );
  const generated = new Map(files.all.map(({ path, body }) => [path, readGeneratedFile(path, body)]));
  await removeEarlier(out);
  const folder = new OutputFolder(out);

  const pages: Measurement["pages"] = [];
  const allCoverage: CoverageEntry[] = [];
  for (const [index, page] of site.pages.entries()) {
    const paths = pathsByPage[index];
    const coverage = page.coverage.flatMap((entry) =>
      paths.has(entry.url) ? [{ ...entry, url: `/${paths.get(entry.url)}` }] : [],
    );
    allCoverage.push(...coverage);
    const requests = requestsOf(page, paths, unusedCounter(coverage, generated));
    for (const { callFrame } of page.profile.nodes)
      callFrame.url = paths.has(callFrame.url) ? `/${paths.get(callFrame.url)}` : withoutQuery(callFrame.url);
    const profile = `${RECORDINGS}/page-${index + 1}.cpuprofile`;
    await folder.write(profile, JSON.stringify(page.profile));
    const lastEnd = requests.reduce((last, { isInitial, endMs }) => (isInitial ? Math.max(last, endMs) : last), 0);
    pages.push({
      name: page.name,
      url: withoutQuery(page.url.href),
      device: site.device,
      settledMs: page.hasSettled ? lastEnd : null,
      profile,
      requests,
    });
  }
  const coveragePath = `${RECORDINGS}/coverage.json`;
  if (allCoverage.length) await folder.write(coveragePath, JSON.stringify(allCoverage));
  else await fs.rm(path.join(out, coveragePath), { force: true });

  const unusedIn = unusedCounter(allCoverage, generated);
  const limit = pLimit(MAPS_AT_ONCE);
  const described = await Promise.all(
    files.all.map(async (file) => ({
      ...(await limit(saveFile, file, generated.get(file.path) as GeneratedFile, site, folder)),
      unusedBytes: unusedIn(file.path),
    })),
  );
  const measurement: Measurement = {
    chunkscopeMeasurement: 1,
    browser: site.browser,
    pages,
    failedPages: site.failedPages,
    files: described,
  };
  await folder.write(MEASUREMENT_NAME, JSON.stringify(measurement, null, 2));
  return measurement;
}

async function saveFile(
  file: SiteFile,
  generated: GeneratedFile,
  { privateMaps, access }: MeasuredSite,
  folder: OutputFolder,
): Promise<Measurement["files"][number]> {
  const { path, url } = file;
  await folder.write(path, file.body);
  const isOnSite = access.origins.has(url.origin);
  const match = await tolerating(path, Promise.resolve(privateMaps?.find(generated, isOnSite)));
  // What the build has is the site's own, even on a CDN.
  if (!isOnSite && !match) return { path, thirdParty: { host: url.host, folder: folderOfOrigin(url) } };

  const asking = servedMapOf(file, generated, access, !match?.map);
  const served = await (match?.map ? asking.catch(() => null) : tolerating(path, asking));
  const map = match?.map ?? served?.map;
  if (map) await folder.write(`${path}.map`, map);
  return { path, ...(served?.isPublic && { isMapPublic: true }) };
}
