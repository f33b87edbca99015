import fs from "node:fs";
import path from "node:path";
import { packArchive } from "../lib/formats/pack";
import { readBuild } from "../lib/node/read-build";
import { buildWithVite, checkOutShop } from "./sample-apps";
import { buildFederatedApp, FEDERATED_APPS } from "./sample-federation";

/** Bundles the sample apps and writes each as the archive that the first page opens. */
export async function buildSample(target: string): Promise<void> {
  fs.rmSync(target, { recursive: true, force: true });
  fs.mkdirSync(target, { recursive: true });
  const save = async (name: string, output: string): Promise<void> =>
    fs.promises.writeFile(path.join(target, `${name}.tgz`), packArchive(await readBuild(output)));

  for (const release of ["v1", "v2"] as const) {
    const root = checkOutShop(release);
    await save(`shop-${release}`, await buildWithVite(root));
    fs.rmSync(root, { recursive: true });
  }
  for (const app of FEDERATED_APPS) {
    const output = await buildFederatedApp(app);
    await save(app.name, output);
    fs.rmSync(path.dirname(output), { recursive: true });
  }
}
