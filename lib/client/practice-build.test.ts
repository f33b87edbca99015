import { expect, test } from "vitest";
import { analyze } from "../analysis/analyze";
import { nodeHost } from "../node/host";
import { practiceBuild } from "./practice-build";

test("the practice build takes the way of a sound one, with no repair", async () => {
  const { files, findings } = await analyze(practiceBuild(), nodeHost);
  expect(files[0].map).toEqual({ path: "main.js.map", pairedBy: "name", status: "used" });
  expect(files[0].modules).toHaveLength(1000);
  expect(findings).toEqual([]);
});
