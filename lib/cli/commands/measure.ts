import type { Measurement } from "../../toolchains/measurement/manifest";
import { groupBy, sumOf } from "../../util/collections";
import { formatDuration } from "../../util/duration";
import { InputError } from "../../util/input-error";
import { formatBytes, listOf, plural } from "../../util/wording";
import { EXIT, print, printError, printJson, printNote, showProgress, table } from "../io/output";
import { firstLineOf, launchBrowser } from "./measure/browser";
import { intercept } from "./measure/interceptor";
import { headersOf, importSteps, pagesOf, readStorageState } from "./measure/options";
import { PrivateMaps } from "./measure/private-maps";
import { type PageRecord, visitPage, type VisitSettings } from "./measure/visit-page";
import { checkOutput, type MeasuredSite, writeMeasurement } from "./measure/write-measurement";

interface Options {
  out: string;
  maps?: string;
  header?: string[];
  storageState?: string;
  mobile?: boolean;
  timeout: number;
  wait: number;
  script?: string;
  json?: boolean;
}

/** A query may hold a secret, so only the address before it is shown. */
const ADDRESS_AND_QUERY = /(https?:\/\/[^\s?#]*)[^\s"]*/g;

export async function run(addresses: string[], options: Options): Promise<number> {
  const wanted = pagesOf(addresses);
  if (!options.timeout) throw new InputError("--timeout must be at least 1 second.");
  const credentials = {
    headers: headersOf(options.header ?? []),
    origins: new Set(wanted.map(({ url }) => url.origin)),
  };
  const storageState = options.storageState ? await readStorageState(options.storageState) : undefined;
  const steps = options.script ? await importSteps(options.script) : undefined;
  const privateMaps = options.maps ? await PrivateMaps.read(options.maps) : undefined;
  await checkOutput(options.out);

  const limitMs = options.timeout * 1000;
  const { browser, device } = await launchBrowser(Boolean(options.mobile));
  try {
    const cookieJar = await browser.newContext({ storageState }).catch((error: unknown) => {
      throw new InputError(`${options.storageState} cannot be used: ${firstLineOf(error)}.`);
    });
    const bodies = await intercept(browser, credentials);
    const { pages, failedPages } = await visitAll(wanted, {
      browser,
      context: { ...device, storageState },
      bodies,
      limitMs,
      waitMs: options.wait * 1000,
      steps,
    });
    if (!pages.length) throw new InputError("No page could be measured, so nothing was written.");

    const headersFor = async (url: URL): Promise<Record<string, string>> => {
      const cookie = (await cookieJar.cookies(url.href)).map(({ name, value }) => `${name}=${value}`).join("; ");
      return { ...(cookie && { cookie }), ...(credentials.origins.has(url.origin) && credentials.headers) };
    };
    const origins = new Set([...credentials.origins, ...pages.map(({ url }) => url.origin)]);
    showProgress("Saving files and maps");
    const measurement = await writeMeasurement(options.out, {
      browser: `Chromium ${browser.version()}`,
      device: options.mobile ? "mobile" : "desktop",
      pages,
      failedPages,
      privateMaps,
      access: { origins, headersFor, limitMs },
    });
    showProgress("");
    if (options.json) printJson(measurement);
    else print(summaryOf(measurement, options.out));
    return failedPages.length ? EXIT.failedCheck : EXIT.done;
  } finally {
    await browser.close();
  }
}

async function visitAll(
  wanted: { name: string; url: URL }[],
  settings: VisitSettings,
): Promise<Pick<MeasuredSite, "pages" | "failedPages">> {
  const pages: MeasuredSite["pages"] = [];
  const failedPages: MeasuredSite["failedPages"] = [];
  for (const { name, url } of wanted) {
    showProgress(`Opening ${name}`);
    try {
      const page = await visitPage(url, settings);
      pages.push({ ...page, name });
      for (const doubt of doubtsAbout(page, url)) printNote(`${name} ${doubt}`);
    } catch (error) {
      const cause = firstLineOf(error).replace(ADDRESS_AND_QUERY, "$1");
      failedPages.push({ name, cause });
      printError(`${name} could not be measured: ${cause}.`);
    }
  }
  return { pages, failedPages };
}

function doubtsAbout({ url, hasSettled, missing }: PageRecord, asked: URL): string[] {
  const placeOf = ({ origin, pathname }: URL): string => origin + pathname.replace(/\/$/, "");
  return [
    placeOf(url) !== placeOf(asked) && `led to ${url.origin}${url.pathname}, which was measured in its place.`,
    !hasSettled && "was still loading at the time limit (--timeout). All that had arrived counts as initial.",
    missing.length > 0 && `did not get ${listOf(missing)}.`,
  ].filter((doubt) => doubt !== false);
}

function summaryOf({ pages, files }: Measurement, out: string): string {
  const rows = pages.map(({ name, requests, settledMs }) => {
    const byLoad = groupBy(
      requests.filter(({ file }) => file),
      (request) => request.isInitial,
    );
    const [initial, later] = [byLoad.get(true) ?? [], byLoad.get(false) ?? []];
    return [
      String(initial.length),
      formatBytes(sumOf(initial, (request) => request.transferred)),
      formatBytes(sumOf(initial, (request) => request.unusedBytes ?? 0)),
      later.length ? formatBytes(sumOf(later, (request) => request.transferred)) : "–",
      settledMs === null ? "–" : formatDuration(settledMs),
      name,
    ];
  });
  const hosts = [
    ...groupBy(
      files.flatMap(({ thirdParty }) => thirdParty ?? []),
      ({ host }) => host,
    ).keys(),
  ];
  const exposed = files.filter(({ isMapPublic }) => isMapPublic);
  return [
    table("rrrrrl", [["Files", "Transferred", "Unused (raw)", "Later", "Loaded in", "Page"], ...rows]),
    hosts.length > 0 && `Third parties: ${listOf(hosts, 8)}.`,
    exposed.length > 0 &&
      `The site gives ${plural(exposed.length, "source map")} to anyone who can reach it, with no sign-in.`,
    files.length
      ? `Wrote ${plural(files.length, "file")} to ${out}. Next: chunkscope open ${out}, or chunkscope cpu ${out}`
      : "No page loaded a script or a style sheet.",
  ]
    .filter(Boolean)
    .join("\n\n");
}
