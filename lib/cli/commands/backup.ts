import { explained } from "../../node/read-input";
import { rowsIn } from "../../server/backup/layout";
import { writeBackup } from "../../server/backup/write-backup";
import { openBlobStore } from "../../server/storage/open-blob-store";
import { plural } from "../../util/wording";
import { print } from "../io/output";
import { type InstallationOptions, withExistingDatabase } from "./installation";

export async function run(folder: string, options: InstallationOptions): Promise<void> {
  const manifest = await withExistingDatabase(options, async ({ pool }, config) =>
    explained(folder, writeBackup(pool, await openBlobStore(config, pool), folder)),
  );
  print(
    `Backed up ${plural(rowsIn(manifest, "Build"), "build")} to ${folder}. It holds source code and secrets: keep it private.`,
  );
}
