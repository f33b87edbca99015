import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../scripts/sample-apps";
import { fileInMemory } from "../formats/build-file";
import { fileFromBlob, withSmallFilesLoaded } from "./blob-file";

const textOf = async (file: { read(): Promise<Uint8Array> }) => new TextDecoder().decode(await file.read());

test("files that are read together each keep their own bytes", async () => {
  const texts = Array.from({ length: 250 }, (_, index) => `é${index}`.repeat(index === 70 ? 20_000 : index % 9));
  const files = texts.map((text, index) => fileFromBlob(`${index}.js`, new Blob([text])));
  const loaded = await withSmallFilesLoaded([...files, fileInMemory("unpacked.js", Buffer.from("a();"))]);
  expect(await Promise.all(loaded.map(textOf))).toEqual([...texts, "a();"]);
  expect(loaded.filter(({ location }) => location).map((file) => file.path)).toEqual(["70.js"]);
});

test("a file that was changed after it was given fails alone, and only when it is read", async () => {
  const onDisk = path.join(scratchFolder("changed"), "b.js");
  fs.mkdirSync(path.dirname(onDisk), { recursive: true });
  fs.writeFileSync(onDisk, "b();");
  const files = [fileFromBlob("b.js", await fs.openAsBlob(onDisk)), fileFromBlob("c.js", new Blob(["c();"]))];
  fs.writeFileSync(onDisk, "longer();");
  const [changed, sound] = await withSmallFilesLoaded(files);
  await expect(changed.read()).rejects.toThrow();
  expect(await textOf(sound)).toBe("c();");
});
