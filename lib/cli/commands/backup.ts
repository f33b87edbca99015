import { explained } from "../../node/read-input";
import { rowsIn } from "../../server/backup/layout";
import { describeDamage } from "../../server/backup/verify";
import { writeBackup } from "../../server/backup/write-backup";
import { openBlobStore } from "../../server/storage/open-blob-store";
import { plural } from "../../util/wording";
import { EXIT, print, printError } from "../io/output";
import { type InstallationOptions, withExistingDatabase } from "./installation";

export async function run(folder: string, options: InstallationOptions): Promise<number> {
  const { manifest, damaged } = await withExistingDatabase(options, async ({ pool }, config) =>
    explained(folder, writeBackup(pool, await openBlobStore(config, pool), folder)),
  );
  print(
    `Backed up ${plural(rowsIn(manifest, "Build"), "build")} to ${folder}. It holds source code and secrets: keep it private.`,
  );
  if (!damaged.length) return EXIT.done;
  printError(
    `${damaged.map(describeDamage).join("\n")}\nThe rest is sound: \`restore --skip-damaged\` leaves out ${plural(damaged.length, "build")} and restores all others.`,
  );
  return EXIT.failedCheck;
}
