import fs from "node:fs";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|notice|copying)/i;

/** Bundled packages keep their licences. */
export function licencesOf(bundledFiles: string[]): string {
  const folders = new Set(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  return [...folders]
    .sort()
    .map((folder) => {
      const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, "utf8")) as Record<
        string,
        string
      >;
      const texts = fs.readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
      return [
        `${name} ${version} (${license})`,
        ...texts.map((file) => fs.readFileSync(`${folder}/${file}`, "utf8")),
      ].join("\n\n");
    })
    .join("\n\n\n");
}
