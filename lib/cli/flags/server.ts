import { type Command, Option } from "commander";
import { lazily, wholeNumber } from "./shared";

const dataDirOption = (): Option =>
  new Option("--data-dir <folder>", "where the embedded database lives")
    .env("CHUNKSCOPE_DATA_DIR")
    .default(".chunkscope");

/** The commands that run or look after an installation. */
export function addServerCommands(program: Command): void {
  program
    .command("serve")
    .description("run the web app and its API")
    .addOption(
      new Option("--port <number>", "port to listen on").env("PORT").default(3000).argParser(wholeNumber(65535)),
    )
    .addOption(new Option("--host <address>", "address to listen on").env("CHUNKSCOPE_HOST").default("127.0.0.1"))
    .addOption(dataDirOption())
    .addOption(new Option("--dev").hideHelp())
    .action(lazily(() => import("../commands/serve")));

  program
    .command("worker")
    .description("analyse uploads for the servers that share DATABASE_URL")
    .action(lazily(() => import("../commands/worker")));

  program
    .command("backup")
    .description("copy everything that is stored into a new folder")
    .argument("<folder>", "where to write the backup")
    .addOption(dataDirOption())
    .action(lazily(() => import("../commands/backup")));

  program
    .command("restore")
    .description("fill an empty installation from a backup")
    .argument("<folder>", "what `backup` wrote")
    .option("--skip-damaged", "leave out the builds that have a damaged file, and name them")
    .addOption(dataDirOption())
    .action(lazily(() => import("../commands/restore")));

  program
    .command("reset-password")
    .description("give an account a new password, and print it")
    .argument("<email>", "the account's address")
    .addOption(dataDirOption())
    .action(lazily(() => import("../commands/reset-password")));
}
