import { randomUUID } from "node:crypto";
import path from "node:path";
import { OPENED_PREFIX } from "../../api/opened-build";
import { withTarget } from "../../api/target-links";
import { type ServedBuild, serveOpenedBuilds } from "../../server/http/opened-builds";
import { WebServer } from "../../server/http/web-server";
import { printFailure } from "../io/failure";
import { print, printNote } from "../io/output";
import { runUntilSignalled } from "../io/until-signalled";
import { analyzeBuild } from "./analyze-build";

interface Options {
  target?: string;
  brotli?: boolean;
  port: number;
  browser: boolean;
}

export async function run(first: string, second: string | undefined, options: Options): Promise<void> {
  const builds = new Map<string, ServedBuild>();
  for (const location of second ? [first, second] : [first]) {
    const name = path.isAbsolute(location) ? path.resolve(location).split(path.sep).slice(-2).join("/") : location;
    builds.set(OPENED_PREFIX + randomUUID(), {
      name,
      ...(await analyzeBuild(location, { target: options.target, brotli: options.brotli })),
    });
  }
  await runUntilSignalled(async (shutdown) => {
    const server = new WebServer();
    const address = await server.listen("127.0.0.1", options.port);
    shutdown.add(() => server.close());
    await server.open(false, serveOpenedBuilds(builds));
    // The page stays usable after one request's stray error.
    process.on("uncaughtException", printFailure).on("unhandledRejection", printFailure);
    const [base, head] = builds.keys();
    const page = head ? `/compare?base=local:${base}&head=local:${head}` : `/local/${base}`;
    const url = withTarget(address + page, options.target);
    print(url);
    printNote("Nothing is stored. Press Ctrl-C to stop.");
    if (options.browser && process.stdout.isTTY)
      await (await import("open")).default(url).catch(() => printNote("Open the address in a browser."));
  });
}
