import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { type ModuleFederationPluginOptions, rspack } from "@rspack/core";
import { scratchFolder } from "./sample-apps";

const remote = (name: string): string => `${name}@https://${name}.example.com/remoteEntry.js`;
const shared = { react: { singleton: true, requiredVersion: "^19.0.0" }, dayjs: { requiredVersion: "^1.11.0" } };

/** The faults are meant: checkout wants an older React and has no Coupon, and nobody shares marked. */
export const FEDERATED_APPS: ModuleFederationPluginOptions[] = [
  { name: "shell", remotes: { catalog: remote("catalog"), checkout: remote("checkout") }, shared },
  { name: "catalog", exposes: { "./List": "./List.js", "./Card": "./Card.js", "./Banner": "./Banner.js" }, shared },
  {
    name: "checkout",
    exposes: { "./Pay": "./Pay.js" },
    remotes: { catalog: remote("catalog") },
    shared: { react: { singleton: true, requiredVersion: "^18.2.0" } },
  },
];

/** Returns the output folder. */
export async function buildFederatedApp(options: ModuleFederationPluginOptions): Promise<string> {
  const context = scratchFolder(options.name);
  fs.cpSync(`sample/federation/${options.name}`, context, { recursive: true });
  const output = path.join(context, "dist");
  const compiler = rspack({
    mode: "production",
    context,
    entry: options.exposes ? {} : "./main.js",
    devtool: "source-map",
    output: { path: output, uniqueName: options.name },
    plugins: [new rspack.container.ModuleFederationPlugin({ filename: "remoteEntry.js", ...options })],
  });
  const stats = await promisify(compiler.run.bind(compiler))();
  await promisify(compiler.close.bind(compiler))();
  if (!stats || stats.hasErrors()) throw new Error(stats?.toString("errors-only"));
  const json = stats.toJson({
    all: false,
    assets: true,
    chunks: true,
    chunkRelations: true,
    entrypoints: true,
    ids: true,
    modules: true,
    nestedModules: true,
    reasons: true,
    version: true,
  });
  fs.writeFileSync(
    path.join(output, "stats.json"),
    JSON.stringify(json).replaceAll(JSON.stringify(process.cwd()).slice(1, -1), "/app"),
  );
  return output;
}
