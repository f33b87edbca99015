import { readConfig } from "../../server/config";
import { startRuntime } from "../../server/start/start-runtime";
import { InputError } from "../../util/input-error";
import { runUntilSignalled } from "../io/until-signalled";

export async function run(): Promise<void> {
  const config = readConfig(process.env, "");
  if (!config.databaseUrl) throw new InputError("A worker needs DATABASE_URL: the Postgres that its servers use.");
  if (!config.threads) throw new InputError("A worker needs CHUNKSCOPE_THREADS to be at least 1.");
  await runUntilSignalled(async (shutdown) => {
    const { log } = await startRuntime(config, shutdown);
    log.info({ threads: config.threads }, "the worker is ready");
  });
}
