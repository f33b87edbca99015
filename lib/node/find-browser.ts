import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createBrotliDecompress } from "node:zlib";
import { unpackTar } from "modern-tar/fs";
import { InputError } from "../util/input-error";

export interface BrowserLaunch {
  executablePath: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
}

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];
const QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

const PACKAGE = "@sparticuz/chromium";
const CURE =
  "Install Chrome or Chromium, or run `npx playwright-core install chromium`, or set CHROMIUM_PATH to a browser.";

function packagedFolder(): string | null {
  const folders = createRequire(import.meta.url).resolve.paths(PACKAGE) ?? [];
  return folders.map((folder) => path.join(folder, PACKAGE)).find((folder) => fs.existsSync(folder)) ?? null;
}

/** `CHROMIUM_PATH`, else an installed Chrome or one at `alsoAt`, else on Linux the Chromium that ships inside an npm package. */
export async function findBrowser(alsoAt: string[] = []): Promise<BrowserLaunch> {
  const onPath = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
  const installed =
    process.env.CHROMIUM_PATH || [...onPath, ...PLACES, ...alsoAt].find((place) => fs.existsSync(place));
  if (installed && !fs.existsSync(installed))
    throw new InputError(`CHROMIUM_PATH is ${installed}, which does not exist. ${CURE}`);
  if (installed) return { executablePath: installed, args: QUIET };
  const packaged = process.platform === "linux" ? packagedFolder() : null;
  if (!packaged) throw new InputError(`No Chrome or Chromium was found. ${CURE}`);

  // The package unpacks into the temporary folder, where another user's copy may already be.
  const folder = path.join(os.tmpdir(), `chunkscope-browser-${os.userInfo().uid}`);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const { TMPDIR } = process.env;
  process.env.TMPDIR = folder;
  try {
    const { default: chromium } = (await import(PACKAGE)) as typeof import("@sparticuz/chromium");
    const executablePath = await chromium.executablePath();
    const libraries = path.join(folder, "al2023");
    if (!fs.existsSync(libraries))
      await pipeline(
        fs.createReadStream(path.join(packaged, "bin/al2023.tar.br")),
        createBrotliDecompress(),
        unpackTar(libraries),
      );
    const fonts = path.join(folder, "fonts");
    fs.writeFileSync(
      path.join(fonts, "fonts.conf"),
      `<fontconfig><dir>${fonts}</dir><cachedir>${folder}/font-cache</cachedir></fontconfig>`,
    );
    return {
      executablePath,
      args: QUIET,
      env: { ...process.env, LD_LIBRARY_PATH: path.join(libraries, "lib"), FONTCONFIG_PATH: fonts },
    };
  } finally {
    if (TMPDIR) process.env.TMPDIR = TMPDIR;
    else delete process.env.TMPDIR;
  }
}
