import zlib from "node:zlib";
import { expect } from "@playwright/test";
import { scratchFolder } from "../scripts/sample-apps";
import { writeFiles } from "../test/support/bundlers";
import { chooseFolder, openView, test } from "./support";

test("a build that is there only as Brotli and gzip opens in the browser, down to its code", async ({
  page,
  server,
}) => {
  // Longer than one piece of the decoder's output.
  const code = "a();".repeat(400_000);
  const map = { version: 3, sources: ["src/cart.js"], sourcesContent: [code], mappings: "AAAA" };
  const folder = writeFiles(scratchFolder("compressed"), {
    "app.js.br": zlib.brotliCompressSync(code),
    "app.js.map.gz": zlib.gzipSync(JSON.stringify(map)),
    "cut.js.br": zlib.brotliCompressSync("console.log(document.title);").subarray(0, 9),
  });
  await chooseFolder(page, server, folder);
  await expect(page.getByText("cut.js.br cannot be decompressed")).toBeVisible();
  await expect(page.getByText("1.60 MB").first()).toBeVisible();
  await openView(page, "Source map");
  await page.getByRole("application").hover();
  await expect(page.getByRole("tooltip")).toContainText("src/cart.js");
});
