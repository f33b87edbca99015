import { rowsIn } from "../../server/backup/layout";
import { readManifest, restoreBackup } from "../../server/backup/restore-backup";
import { connectPool } from "../../server/database/open-database";
import { plural } from "../../util/wording";
import { print } from "../io/output";
import { type InstallationOptions, withDatabaseUrl } from "./installation";

export async function run(folder: string, options: InstallationOptions): Promise<void> {
  const manifest = await readManifest(folder);
  await withDatabaseUrl(options, async (url, config) => {
    const pool = await connectPool(url);
    await restoreBackup(config, pool, folder, manifest).finally(() => pool.end());
  });
  print(`Restored ${plural(rowsIn(manifest, "Build"), "build")}, as they were at ${manifest.createdAt}.`);
}
