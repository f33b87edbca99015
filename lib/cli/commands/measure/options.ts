// What the user gave, checked before a browser starts.
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { BrowserContextOptions } from "playwright-core";
import * as z from "zod";
import { readInput } from "../../../node/read-input";
import { decodeText } from "../../../sourcemap/encoding";
import { groupBy } from "../../../util/collections";
import { InputError } from "../../../util/input-error";
import { percentDecode } from "../../../util/paths";
import { parseWebAddress } from "../../../util/web-address";
import { firstLineOf } from "./browser";
import type { Steps } from "./visit-page";

const HEADER = /^([\w!#$%&'*+.^`|~-]+):[ \t]*([\t -~]*)$/;
const LOCAL_HOST = /^(localhost|127\.[\d.]+|\[::1\])([:/]|$)/;
/** `./dist` or `/pricing`, which would pass for a host with a scheme before it. */
const FILE_PATH = /^[./]/;

function urlOf(text: string): URL {
  const scheme = LOCAL_HOST.test(text) ? "http" : "https";
  const url = parseWebAddress(text.includes("://") ? text : `${scheme}://${text}`);
  if (!url || FILE_PATH.test(text))
    throw new InputError(`${text} is no address of a page. Write one like https://example.com/pricing.`);
  if (url.username || url.password)
    throw new InputError(
      `Give the password for ${url.origin} as --header "Authorization: Basic …", and not in the address.`,
    );
  return url;
}

/** A page is named by its path, and by more of its URL only where that is needed to tell it from another. */
export function pagesOf(addresses: string[]): { name: string; url: URL }[] {
  const urls = [...new Map(addresses.map(urlOf).map((url) => [url.href, url])).values()];
  const shortNameOf = (url: URL): string =>
    (url.origin === urls[0].origin ? "" : url.origin) + percentDecode(url.pathname);
  const alike = groupBy(urls, shortNameOf);
  return urls.map((url) => {
    const name = shortNameOf(url);
    return { url, name: alike.get(name)?.length === 1 ? name : name + url.search + url.hash };
  });
}

export function headersOf(lines: string[]): Record<string, string> {
  return Object.fromEntries(
    lines.map((line, index) => {
      const [, name, value] = HEADER.exec(line) ?? [];
      // It is not quoted, as it may be a secret.
      if (!name) throw new InputError(`--header number ${index + 1} is not written like "Name: value".`);
      return [name.toLowerCase(), value];
    }),
  );
}

const storageStateSchema = z.object({
  cookies: z.array(z.looseObject({ name: z.string(), value: z.string() })),
  origins: z.array(z.looseObject({ origin: z.string() })).default([]),
});

export async function readStorageState(location: string): Promise<BrowserContextOptions["storageState"]> {
  const text = decodeText(await readInput(location));
  try {
    // Playwright checks the rest.
    return storageStateSchema.parse(JSON.parse(text)) as unknown as BrowserContextOptions["storageState"];
  } catch {
    throw new InputError(
      `${location} is no storage state. Save one with: npx playwright-core open --save-storage=${location} URL`,
    );
  }
}

export async function importSteps(location: string): Promise<Steps> {
  await readInput(location);
  const { default: steps } = (await import(pathToFileURL(path.resolve(location)).href).catch((error: unknown) => {
    throw new InputError(`${location} cannot be loaded: ${firstLineOf(error)}.`);
  })) as { default: unknown };
  if (typeof steps !== "function")
    throw new InputError(`${location} must export a function as its default: export default async (page) => { … }`);
  return steps as Steps;
}
