import { type Command, Option } from "commander";
import { BUILD, lazily, TARGET, THROUGH } from "./shared";

/** The commands that check and query source maps. */
export function addMapCommands(program: Command): void {
  program
    .command("validate")
    .description("check a source map strictly against ECMA-426")
    .argument("<map>", "a source map")
    .option("--json", "print the problems as JSON")
    .action(lazily(() => import("../commands/validate")));

  program
    .command("lookup")
    .description("find where generated positions came from, or the other way round")
    .argument("<map>", "a source map")
    .argument("<position...>", "LINE:COLUMN or a range LINE:COLUMN-LINE:COLUMN; lines from 1, columns from 0")
    .option(...THROUGH)
    .addOption(
      new Option("--bias <side>", "which mapping answers for a position between two")
        .choices(["before", "after"])
        .default("before"),
    )
    .option("--source <name>", "take the positions to be in this source, and list their generated places")
    .option("--json", "print the positions as JSON")
    .action(lazily(() => import("../commands/lookup")));

  program
    .command("export")
    .description("print a map with its sections flattened and its chain composed")
    .argument("<map>", "a source map")
    .option(...THROUGH)
    .option("--no-sources", "leave out sourcesContent")
    .option("--data-url", "print a data URL, for an inline comment")
    .action(lazily(() => import("../commands/export")));

  program
    .command("symbolicate")
    .description("turn a stack trace back into original files, lines and function names")
    .argument("<build>", BUILD)
    .argument("[stack-file]", "standard input if left out")
    .option(TARGET[0], "which of the build's targets (default: the one whose files the stack names)")
    .option("--json", "print the frames as JSON")
    .action(lazily(() => import("../commands/symbolicate")));
}
