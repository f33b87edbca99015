import fs from "node:fs";
import { runNode } from "./run";

process.on("exit", () => fs.rmSync(".scratch", { recursive: true, force: true }));
runNode(["node_modules/vitest/vitest.mjs", "run"], {}, 1);
runNode(["node_modules/@playwright/test/cli.js", "test"], {}, 1);
