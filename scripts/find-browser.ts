import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createBrotliDecompress } from "node:zlib";
import { unpackTar } from "modern-tar/fs";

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

/** `CHROMIUM_PATH`, else an installed Chrome, else on Linux the Chromium that ships inside an npm package. */
export async function findBrowser(): Promise<BrowserLaunch> {
  const onPath = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
  const installed = process.env.CHROMIUM_PATH ?? [...onPath, ...PLACES].find((place) => fs.existsSync(place));
  if (installed) return { executablePath: installed, args: QUIET };
  if (process.platform !== "linux")
    throw new Error("No Chrome or Chromium was found. Install one, or set CHROMIUM_PATH.");

  // The package unpacks into the temporary folder, where another user's copy may already be.
  const folder = path.join(os.tmpdir(), `chunkscope-browser-${os.userInfo().uid}`);
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const { TMPDIR } = process.env;
  process.env.TMPDIR = folder;
  try {
    const { default: chromium } = await import("@sparticuz/chromium");
    const executablePath = await chromium.executablePath();
    const libraries = path.join(folder, "al2023");
    if (!fs.existsSync(libraries))
      await pipeline(
        fs.createReadStream("node_modules/@sparticuz/chromium/bin/al2023.tar.br"),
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
