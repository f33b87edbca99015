import { type Command, Option } from "commander";
import { BUILD, COMMENT, CONFIG, FAIL_ON, lazily, PULL_REQUEST, TARGET, wholeNumber } from "./shared";

/** The commands that send builds to a server. */
export function addCiCommands(program: Command): void {
  program
    .command("upload")
    .description("store a build in a project; the token is read from CHUNKSCOPE_TOKEN")
    .argument("<build>", BUILD)
    .addOption(new Option("--url <address>", "the server").env("CHUNKSCOPE_URL").makeOptionMandatory())
    .addOption(new Option("--project <slug>", "the project").env("CHUNKSCOPE_PROJECT").makeOptionMandatory())
    .option("--commit <sha>", "the build's commit (default: from the CI system, or git)")
    .option("--branch <name>", "its branch (default: from the CI system, or git)")
    .option(...PULL_REQUEST)
    .option("--base-branch <name>", "the branch that the request is to be merged into (default: from the CI system)")
    .option("--release <name>", "mark the build as this release")
    .option("--label <name>", "tell apart builds of one commit, such as ios and android")
    .option("--ci-url <address>", "a link to the CI run (default: from the CI system)")
    .option(TARGET[0], "the target that leads the summary; all of them are stored and compared")
    .option(...CONFIG)
    .option(...FAIL_ON)
    .option(...COMMENT)
    .option("--environment <name>", "if every check passes, point this environment at the build")
    .option("--no-wait", "return once it is stored, before it is analysed")
    .option(
      "--patience <seconds>",
      "how long to wait for a server that is away, or for a worker",
      wholeNumber(86_400),
      180,
    )
    .option("--json", "print the build as JSON")
    .action(lazily(() => import("../commands/upload")));
}
