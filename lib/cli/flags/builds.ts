import { type Command, Option } from "commander";
import { BUILD, collect, COMMENT, CONFIG, FAIL_ON, lazily, PULL_REQUEST, TARGET, wholeNumber } from "./shared";

const BROTLI = ["--brotli", "also measure with Brotli at quality 11, which is slow"] as const;

/** The commands that explain one build, or compare two. */
export function addBuildCommands(program: Command): void {
  program
    .command("analyze")
    .description("show what a build is made of")
    .argument("<build>", BUILD)
    .option(...TARGET)
    .option("--public-key <pem>", "verify Re.Pack's code signatures with this key")
    .option(...BROTLI)
    .option(...CONFIG)
    .option(...FAIL_ON)
    .option(
      "--coverage <file>",
      "count unused bytes, from a DevTools, V8 or Playwright coverage file; repeat it to merge runs",
      collect,
    )
    .option("--savings", "also say what to cut and what it would save, which parses the code")
    .option("--all", "list every file, package and finding, not only the first")
    .option("--json", "print the report as JSON")
    .option("--html <file>", "also write the overview and treemap as one self-contained file")
    .action(lazily(() => import("../commands/analyze")));

  program
    .command("open")
    .description("show a build, or compare two, in the browser, with no account or database")
    .argument("<build>", BUILD)
    .argument("[later]", "a later build to compare it with")
    .option(...TARGET)
    .option(...BROTLI)
    .addOption(
      new Option("--port <number>", "port to listen on").argParser(wholeNumber(65535)).default(0, "a free one"),
    )
    .option("--no-browser", "only print the address")
    .action(lazily(() => import("../commands/open")));

  program
    .command("diff")
    .description("compare two builds, and name the cause of the change")
    .argument("<base>", `the earlier build: ${BUILD}`)
    .argument("<head>", "the later build")
    .option(...TARGET)
    .option(...CONFIG)
    .option(...FAIL_ON)
    .option(...COMMENT)
    .option(...PULL_REQUEST)
    .option("--commit <sha>", "the commit that the summary names (default: from the CI system)")
    .option(...BROTLI)
    .option("--all", "list every cause, file and finding, not only the first")
    .option("--markdown", "print a summary for a pull request")
    .option("--json", "print the diff as JSON")
    .option("--html <file>", "also write the comparison as one self-contained file")
    .action(lazily(() => import("../commands/diff")));

  program
    .command("why")
    .description("show how a package or module gets into a build")
    .argument("<build>", BUILD)
    .argument("<package-or-module>", "such as lodash or src/editor.js")
    .option(...TARGET)
    .option("--json", "print the chains as JSON")
    .action(lazily(() => import("../commands/why")));

  program
    .command("what-if")
    .description("predict the size of a build without some code, or with it loaded on demand")
    .argument("<build>", BUILD)
    .option("--remove <package-or-module>", "take it out; repeat it for more", collect)
    .option("--defer <package-or-module>", "load it with import(); repeat it for more", collect)
    .option(...TARGET)
    .option(...BROTLI)
    .option("--json", "print the new sizes as JSON")
    .action(lazily(() => import("../commands/what-if")));
}
