// flags/ declares each command. Its code, in commands/, is imported when it runs, so `analyze` never loads the server.
import { Command, CommanderError } from "commander";
import { packageVersion } from "../node/package-root";
import { isInputError } from "../util/input-error";
import { addBrowserCommands } from "./flags/browser";
import { addBuildCommands } from "./flags/builds";
import { addCiCommands } from "./flags/ci";
import { addDeviceCommands } from "./flags/devices";
import { addFederationCommands } from "./flags/federation";
import { addMapCommands } from "./flags/maps";
import { addServerCommands } from "./flags/server";
import { EXIT, printError } from "./io/output";

const program = new Command("chunkscope")
  .description("Explore bundles and source maps, and account for every byte.")
  .version(packageVersion())
  .showHelpAfterError("Add --help for the options.")
  .exitOverride();

addServerCommands(program);
addBuildCommands(program);
addMapCommands(program);
addFederationCommands(program);
addBrowserCommands(program);
addDeviceCommands(program);
addCiCommands(program);

// A reader that has seen enough, like `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? process.exitCode : EXIT.unusable),
);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.done : EXIT.unusable;
  if (isInputError(error)) printError(error.message);
  else if (!(error instanceof CommanderError)) console.error(error);
}
