import type { Command } from "commander";
import { collect, FAIL_ON, lazily, TARGET } from "./shared";

/** The commands that link Module Federation apps. */
export function addFederationCommands(program: Command): void {
  program
    .command("federation")
    .description("link Module Federation apps, and find what will break when they meet")
    .argument("<build...>", "one build of each app")
    .option(...TARGET)
    .option("--remote <remote=app>", "say which app a remote is, by its alias, name or address; repeatable", collect)
    .option("--base <build>", "compare with the graph of these builds; repeat it for each", collect)
    .option(...FAIL_ON)
    .option("--json", "print the graph as JSON")
    .action(lazily(() => import("../commands/federation")));
}
