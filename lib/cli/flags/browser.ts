import type { Command } from "commander";
import { BUILD, collect, lazily, TARGET, wholeNumber } from "./shared";

/** The commands that tell what a browser did. */
export function addBrowserCommands(program: Command): void {
  program
    .command("measure")
    .description("open pages in Chromium, and save what they load and run as a build")
    .argument("<url...>", "the pages to open")
    .requiredOption("--out <folder>", "a new or empty folder, or that of an earlier measurement")
    .option("--maps <build>", "the build that the site was deployed from, for its private maps")
    .option("--header <name: value>", "sent only to the origins of the given pages; repeat it for more", collect)
    .option("--storage-state <file>", "a signed-in session, as Playwright saves it")
    .option("--script <file>", "a module whose default export is given each page once it has settled")
    .option("--mobile", "use a phone's screen, touch and user agent")
    .option("--timeout <seconds>", "the limit for loading a page, and again for the script", wholeNumber(3600), 30)
    .option("--wait <seconds>", "how long to watch a page that has settled", wholeNumber(3600), 1)
    .option("--json", "print the measurement as JSON")
    .action(lazily(() => import("../commands/measure")));

  program
    .command("cpu")
    .description("give CPU time by original function, module and package")
    .argument("<build>", BUILD)
    .argument("[profile...]", "a .cpuprofile or a DevTools trace (default: those in the build)")
    .option("--page <name>", "only this measured page")
    .option(...TARGET)
    .option("--all", "list every row")
    .option("--json", "print the times as JSON")
    .action(lazily(() => import("../commands/cpu")));
}
