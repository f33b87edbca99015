import path from "node:path";
import { readConfig } from "../../server/config";
import { serveLightPackage } from "../../server/http/light-package";
import { WebServer } from "../../server/http/web-server";
import { accessWarnings, setupPath } from "../../server/services/installation";
import { publishRuntime } from "../../server/services/runtime";
import { startRuntime } from "../../server/start/start-runtime";
import { print, printNote } from "../io/output";
import { runUntilSignalled } from "../io/until-signalled";

interface Options {
  port: number;
  host: string;
  dataDir: string;
  dev?: boolean;
}

export async function run(options: Options): Promise<void> {
  const config = readConfig(process.env, path.resolve(options.dataDir));
  await runUntilSignalled(async (shutdown) => {
    const server = new WebServer();
    const address = await server.listen(options.host, options.port);
    shutdown.add(() => server.close());
    const runtime = await startRuntime(config, shutdown);
    publishRuntime(runtime);
    const setup = await setupPath(runtime);
    await server.open(options.dev ?? false, serveLightPackage());
    // One request's stray error must not end everybody's server.
    process.on("uncaughtException", (error) => runtime.log.error({ err: error }, "an error that nothing caught"));
    // Again, so that requests drain before the database goes.
    shutdown.add(() => server.close());

    void runtime.auth.checkProvider();
    for (const warning of await accessWarnings(runtime)) printNote(`Warning: ${warning}`);
    print(`\nChunkscope is running at ${address}`);
    print(
      config.databaseUrl ? "Its data is in the database that DATABASE_URL names." : `Its data is in ${config.dataDir}`,
    );
    if (setup)
      print(
        `\nTo store builds, create the owner's account with this one-time link:\n${config.publicUrl ?? address}${setup}`,
      );
    print("\nPress Ctrl-C to stop.");
  });
}
