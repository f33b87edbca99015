// What bin/chunkscope.cjs runs. Both ways lead to the same program.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { compressEarly, type HeadStart } from "../../node/head-start";
import { wantsTrace } from "../io/debug";
import { requireCached } from "./code-cache";
import { QUICK_COMMANDS, SLOW_FLAGS } from "./quick-commands";

async function runQuickly(command: string, args: string[]): Promise<void> {
  const headStart = command === "analyze" ? compressEarly(args[0]) : undefined;
  const script = path.join(import.meta.dirname, "quick", `${command}.js`);
  const quick = requireCached<{ runProgram(headStart?: HeadStart): Promise<void> }>(script);
  await quick.exports.runProgram(headStart);
  // A run that did not do the command's work has compiled little that is worth keeping.
  if (!process.exitCode && !args.includes("--help") && !args.includes("-h")) quick.keep();
  // Left to end by itself, Node first frees all that the command allocated. The timer lets a failed write be told.
  setTimeout(() => {
    if (!process.stdout.writableLength && !process.stderr.writableLength) process.exit();
  });
}

const [command = "", ...args] = process.argv.slice(2);
const isQuick = QUICK_COMMANDS.includes(command) && !SLOW_FLAGS.some((flag) => args.includes(flag)) && !wantsTrace();
if (isQuick) void runQuickly(command, args);
else void import(pathToFileURL(path.join(import.meta.dirname, "cli.js")).href);
