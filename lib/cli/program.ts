// flags/ declares each command. Its code, in commands/, is imported when it runs, so `analyze` never loads the server.
import { Command, CommanderError } from "commander";
import { type HeadStart, offerHeadStart } from "../node/head-start";
import { packageVersion } from "../node/package-root";
import { addBrowserCommands } from "./flags/browser";
import { addBuildCommands } from "./flags/builds";
import { addCiCommands } from "./flags/ci";
import { addDeviceCommands } from "./flags/devices";
import { addFederationCommands } from "./flags/federation";
import { addMapCommands } from "./flags/maps";
import { addServerCommands } from "./flags/server";
import { DEBUG_FLAG } from "./io/debug";
import { catchStrayErrors, printFailure } from "./io/failure";
import { EXIT } from "./io/output";

/** Without "[options]" on every line, the list of commands fits 80 columns. */
const nameAndArguments = (command: Command): string =>
  `${command.name()} ${command.usage().replace("[options]", "").trim()}`.trim();

export async function runProgram(headStart?: HeadStart): Promise<void> {
  offerHeadStart(headStart);
  catchStrayErrors();

  const program = new Command("chunkscope")
    .description("Explore bundles and source maps, and account for every byte.")
    .version(packageVersion())
    .option(DEBUG_FLAG, "with any command: print the stack trace of an error")
    .showHelpAfterError("Add --help for the options.")
    .configureHelp({ subcommandTerm: nameAndArguments })
    .exitOverride();

  // The help lists them in this order, with the most used first.
  addBuildCommands(program);
  addFederationCommands(program);
  addCiCommands(program);
  addMapCommands(program);
  addBrowserCommands(program);
  addDeviceCommands(program);
  addServerCommands(program);

  try {
    await program.parseAsync();
  } catch (error) {
    // Commander throws after it has printed the help, the version, or what was wrong with the call.
    if (!(error instanceof CommanderError)) printFailure(error);
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.done : EXIT.unusable;
  }
}
