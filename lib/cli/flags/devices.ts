import type { Command } from "commander";
import { BUILD, lazily, TARGET, wholeNumber } from "./shared";

/** The commands that work with a running app. */
export function addDeviceCommands(program: Command): void {
  program
    .command("startup-modules")
    .description("turn a device's log of loaded modules into a modulePaths.js")
    .argument("<build>", BUILD)
    .argument("<log-file>", "what the app logged of its modules at start")
    .option(...TARGET)
    .option("--json", "print the module paths as JSON")
    .action(lazily(() => import("../commands/startup-modules")));

  program
    .command("capture")
    .description("save the scripts and maps of a running app")
    .argument("<inspector-url>", "Metro's address, or any Chrome DevTools endpoint")
    .requiredOption("--out <folder>", "where to save them")
    .option("--page <number-or-title>", "which page, if there are several")
    .option("--maps-from <address>", "one more host that maps may be fetched from")
    .option("--coverage", "also record coverage, where the runtime has it")
    .option("--seconds <number>", "how long to record it", wholeNumber(3600), 5)
    .option("--json", "print the names of the files as JSON")
    .action(lazily(() => import("../commands/capture")));
}
