import { rowsIn } from "../../server/backup/layout";
import { readManifest, restoreBackup } from "../../server/backup/restore-backup";
import { describeDamage } from "../../server/backup/verify";
import { connectPool } from "../../server/database/open-database";
import { plural } from "../../util/wording";
import { print } from "../io/output";
import { type InstallationOptions, withDatabaseUrl } from "./installation";

export async function run(folder: string, options: InstallationOptions & { skipDamaged?: boolean }): Promise<void> {
  const manifest = await readManifest(folder);
  const leftOut = await withDatabaseUrl(options, async (url, config) => {
    const pool = await connectPool(url);
    return restoreBackup(config, pool, folder, manifest, options.skipDamaged).finally(() => pool.end());
  });
  for (const build of leftOut) print(`${describeDamage(build)} It was left out.`);
  print(
    `Restored ${plural(rowsIn(manifest, "Build") - leftOut.length, "build")}, as they were at ${manifest.createdAt}.`,
  );
}
