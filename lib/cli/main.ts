// Each command's code is imported when it runs, so `analyze` never loads the server.
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { mapLimitsOf } from "../node/environment";
import { packageVersion } from "../node/package-root";
import { setMapLimits } from "../sourcemap/limits";
import { isInputError } from "../util/input-error";
import { EXIT, printError } from "./output";

const BUILD = "a folder, an archive, or one bundle or map";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const THROUGH = ["--through <map>", "the map of the step before; repeat it for a longer chain", collect] as const;

const CONFIG = [
  "--config <file>",
  "budgets and banned packages (default: chunkscope.config.json, if it exists)",
] as const;
const FAIL_ON = [
  "--fail-on <codes>",
  "exit 1 on these findings; comma-separated codes, or error or warning",
  collect,
] as const;
const COMMENT = ["--comment", "keep the summary in one comment on the pull or merge request"] as const;

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > most)
      throw new InvalidArgumentError(`It must be a number from 0 to ${most}.`);
    return Number(text);
  };
}

/** An action that loads its command first, and takes the exit status from it. */
function lazily<Args extends unknown[]>(
  load: () => Promise<{ run(...args: Args): Promise<number | void> }>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    setMapLimits(mapLimitsOf(process.env));
    process.exitCode = (await (await load()).run(...args)) ?? EXIT.done;
  };
}

const dataDirOption = (): Option =>
  new Option("--data-dir <folder>", "where the embedded database lives")
    .env("CHUNKSCOPE_DATA_DIR")
    .default(".chunkscope");

const program = new Command("chunkscope")
  .description("Explore bundles and source maps, and account for every byte.")
  .version(packageVersion())
  .showHelpAfterError("Add --help for the options.")
  .exitOverride();

program
  .command("serve")
  .description("run the web app and its API")
  .addOption(new Option("--port <number>", "port to listen on").env("PORT").default(3000).argParser(wholeNumber(65535)))
  .addOption(new Option("--host <address>", "address to listen on").env("CHUNKSCOPE_HOST").default("127.0.0.1"))
  .addOption(dataDirOption())
  .addOption(new Option("--dev").hideHelp())
  .action(lazily(() => import("./serve")));

program
  .command("worker")
  .description("analyse uploads for the servers that share DATABASE_URL")
  .action(lazily(() => import("./worker")));

program
  .command("backup")
  .description("copy everything that is stored into a new folder")
  .argument("<folder>")
  .addOption(dataDirOption())
  .action(lazily(() => import("./backup")));

program
  .command("restore")
  .description("fill an empty installation from a backup")
  .argument("<folder>")
  .addOption(dataDirOption())
  .action(lazily(() => import("./restore")));

program
  .command("reset-password")
  .description("give an account a new password, and print it")
  .argument("<email>")
  .addOption(dataDirOption())
  .action(lazily(() => import("./reset-password")));

program
  .command("analyze")
  .description("show what a build is made of")
  .argument("<build>", BUILD)
  .option("--public-key <pem>", "verify Re.Pack's code signatures with this key")
  .option("--brotli", "also measure each file with Brotli at quality 11, which is slow")
  .option(...CONFIG)
  .option(...FAIL_ON)
  .option("--coverage <file>", "count unused bytes, from a DevTools, V8 or Playwright coverage file")
  .option("--all", "list every file, package and finding, not only the first")
  .option("--json", "print the report as JSON")
  .option("--html <file>", "also write the overview and treemap as one self-contained file")
  .action(lazily(() => import("./analyze")));

program
  .command("open")
  .description("show a build, or compare two, in the browser, with no account or database")
  .argument("<build>", BUILD)
  .argument("[later]", "a later build to compare it with")
  .option("--port <number>", "port to listen on (default: a free one)", wholeNumber(65535), 0)
  .option("--no-browser", "only print the address")
  .action(lazily(() => import("./open")));

program
  .command("diff")
  .description("compare two builds, and name the cause of the change")
  .argument("<base>", BUILD)
  .argument("<head>", BUILD)
  .option(...CONFIG)
  .option(...FAIL_ON)
  .option(...COMMENT)
  .option("--all", "list every cause, file and finding, not only the first")
  .option("--markdown", "print a summary for a pull request")
  .option("--json", "print the diff as JSON")
  .action(lazily(() => import("./diff")));

program
  .command("why")
  .description("show how a package or module gets into a build")
  .argument("<build>", BUILD)
  .argument("<package-or-module>")
  .option("--json", "print the chains as JSON")
  .action(lazily(() => import("./why")));

program
  .command("validate")
  .description("check a source map strictly against ECMA-426")
  .argument("<map>")
  .option("--json", "print the problems as JSON")
  .action(lazily(() => import("./validate")));

program
  .command("lookup")
  .description("find where generated positions came from, or the other way round")
  .argument("<map>")
  .argument("<position...>", "LINE:COLUMN or a range LINE:COLUMN-LINE:COLUMN; lines from 1, columns from 0")
  .option(...THROUGH)
  .addOption(
    new Option("--bias <side>", "which mapping answers for a position between two")
      .choices(["before", "after"])
      .default("before"),
  )
  .option("--source <name>", "take the positions to be in this source, and list their generated places")
  .option("--json", "print the positions as JSON")
  .action(lazily(() => import("./lookup")));

program
  .command("export")
  .description("print a map with its sections flattened and its chain composed")
  .argument("<map>")
  .option(...THROUGH)
  .option("--no-sources", "leave out sourcesContent")
  .option("--data-url", "print a data URL, for an inline comment")
  .action(lazily(() => import("./export")));

program
  .command("symbolicate")
  .description("turn a stack trace back into original files, lines and function names")
  .argument("<build>", BUILD)
  .argument("[stack-file]", "standard input if left out")
  .option("--json", "print the frames as JSON")
  .action(lazily(() => import("./symbolicate")));

program
  .command("federation")
  .description("link Module Federation apps, and find what will break when they meet")
  .argument("<build...>", "one build of each app")
  .option("--base <build>", "compare with the graph of these builds; repeat it for each", collect)
  .option(...FAIL_ON)
  .option("--json", "print the graph as JSON")
  .action(lazily(() => import("./federation")));

program
  .command("startup-modules")
  .description("turn a device's log of loaded modules into a modulePaths.js")
  .argument("<build>", BUILD)
  .argument("<log-file>")
  .option("--json", "print the module paths as JSON")
  .action(lazily(() => import("./startup-modules")));

program
  .command("capture")
  .description("save the scripts and maps of a running app")
  .argument("<inspector-url>", "Metro's address, or any Chrome DevTools endpoint")
  .requiredOption("--out <folder>")
  .option("--page <number-or-title>", "which page, if there are several")
  .option("--maps-from <address>", "one more host that maps may be fetched from")
  .option("--coverage", "also record coverage, where the runtime has it")
  .option("--seconds <number>", "how long to record it", wholeNumber(3600), 5)
  .option("--json", "print the names of the files as JSON")
  .action(lazily(() => import("./capture")));

program
  .command("upload")
  .description("store a build in a project; the token is read from CHUNKSCOPE_TOKEN")
  .argument("<build>", BUILD)
  .addOption(new Option("--url <address>", "the server").env("CHUNKSCOPE_URL").makeOptionMandatory())
  .addOption(new Option("--project <slug>", "the project").env("CHUNKSCOPE_PROJECT").makeOptionMandatory())
  .option("--commit <sha>", "default: from GitHub Actions, GitLab CI or git")
  .option("--branch <name>", "default: as for the commit")
  .option("--pull-request <number>", "default: from the CI system")
  .option("--release <name>", "mark the build as this release")
  .option("--label <name>", "tell apart builds of one commit, such as ios and android")
  .option("--ci-url <address>", "the CI run")
  .option(...CONFIG)
  .option(...FAIL_ON)
  .option(...COMMENT)
  .option("--environment <name>", "if every check passes, point this environment at the build")
  .option("--no-wait", "return once it is stored, before it is analysed")
  .option("--json", "print the build as JSON")
  .action(lazily(() => import("./upload")));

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
