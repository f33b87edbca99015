import fs from "node:fs";
import path from "node:path";
import { type Config, readConfig } from "../../server/config";
import { runningPostgresUrl, startEmbeddedPostgres } from "../../server/database/embedded-postgres";
import { type Database, openDatabase } from "../../server/database/open-database";
import { InputError } from "../../util/input-error";

export interface InstallationOptions {
  dataDir: string;
}

/** Runs `work` on DATABASE_URL, or on the data folder's database, which is started for it unless a server has it. */
export async function withDatabaseUrl<T>(
  { dataDir }: InstallationOptions,
  work: (url: string, config: Config) => Promise<T>,
): Promise<T> {
  const config = readConfig(process.env, path.resolve(dataDir));
  const url = config.databaseUrl ?? (await runningPostgresUrl(config.dataDir));
  if (url) return work(url, config);
  const postgres = await startEmbeddedPostgres(config.dataDir);
  return work(postgres.url, config).finally(postgres.stop);
}

export async function withExistingDatabase<T>(
  options: InstallationOptions,
  work: (database: Database, config: Config) => Promise<T>,
): Promise<T> {
  if (!process.env.DATABASE_URL && !fs.existsSync(path.join(options.dataDir, "postgres")))
    throw new InputError(`There is no installation in ${options.dataDir}. Give --data-dir, or set DATABASE_URL.`);
  return withDatabaseUrl(options, async (url, config) => {
    const database = await openDatabase(url);
    return work(database, config).finally(database.close);
  });
}
