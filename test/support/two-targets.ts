import { scratchFolder } from "../../scripts/sample-apps";
import { writeFiles } from "./bundlers";
import { bytesOf, chunk, codeOf, type Contents } from "./fixtures";

/** An app laid out as Angular writes one that renders on the server. With `server` null, it has only the browser's part. */
export function siteOf({ browser = 1000, server = 5000 as number | null } = {}): Contents {
  return {
    "3rdpartylicenses.txt": "MIT",
    "browser/index.html": '<script type="module" src="main.js"></script>',
    ...chunk("browser/main.js", ["src/main.js", "show();", 'import "ui";'], ["node_modules/ui/i.js", codeOf(browser)]),
    ...(server && {
      ...chunk("server/main.js", ["src/serve.js", "send();", 'import "db";'], ["node_modules/db/i.js", codeOf(server)]),
      ...chunk("server/render.js", ["src/render.js", "draw();"]),
    }),
  };
}

export const siteOnDisk = (...sizes: Parameters<typeof siteOf>) =>
  writeFiles(
    scratchFolder("site"),
    Object.fromEntries(Object.entries(siteOf(...sizes)).map(([path, content]) => [path, bytesOf(content)])),
  );
