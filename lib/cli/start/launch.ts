// What bin/chunkscope.mjs runs. Both ways lead to the same program.
import { wantsTrace } from "../io/debug";
import { requireCached } from "./code-cache";
import { QUICK_COMMANDS, SLOW_FLAGS } from "./quick-commands";

const [command = "", ...args] = process.argv.slice(2);

if (QUICK_COMMANDS.includes(command) && !SLOW_FLAGS.some((flag) => args.includes(flag)) && !wantsTrace()) {
  const quick = requireCached<{ runProgram(): Promise<void> }>(`${import.meta.dirname}/quick/${command}.js`);
  await quick.exports.runProgram();
  // A run that did not do the command's work has compiled little that is worth keeping.
  if (!process.exitCode && !args.includes("--help") && !args.includes("-h")) quick.keep();
  // Left to end by itself, Node first frees all that the command allocated. The timer lets a failed write be told.
  setTimeout(() => {
    if (!process.stdout.writableLength && !process.stderr.writableLength) process.exit();
  });
} else {
  await import(new URL("cli.js", import.meta.url).href);
}
