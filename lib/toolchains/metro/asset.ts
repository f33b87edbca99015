import type { TableAsset } from "../../formats/module-table";

/** An asset module's record, from which the app finds the files. `field` reads one of its properties. */
export function assetOfRecord(field: (name: string) => unknown): TableAsset | undefined {
  const [location, name, type] = ["httpServerLocation", "name", "type"].map(field);
  if (typeof location !== "string" || typeof name !== "string" || typeof type !== "string") return undefined;
  const listOf = (key: string): unknown[] => [field(key)].flat();
  return {
    path: `${location.replace(/^\/assets\/?/, "") || "."}/${name}.${type}`,
    scales: listOf("scales").filter((scale) => typeof scale === "number"),
    hashes: listOf("fileHashes").filter((hash) => typeof hash === "string"),
  };
}

/** The record in the text of a module, minified or not. */
export function assetInText(code: string): TableAsset | undefined {
  if (!code.includes("httpServerLocation")) return undefined;
  return assetOfRecord((name) => {
    const value = new RegExp(String.raw`\b${name}"?: ?("[^"]*"|\[[^\]]*\])`).exec(code)?.[1];
    try {
      // A minifier writes 0.75 as .75.
      return JSON.parse(value?.replace(/(?<=[[,])\.(?=\d+[,\]])/g, "0.") ?? "") as unknown;
    } catch {
      return undefined;
    }
  });
}
