import {
  commandLine,
  kernels,
  lightPackage,
  pages,
  prismaClient,
  runSteps,
  sample,
  standalone,
  types,
} from "./build-steps";
import { ScriptFailure } from "./run";

const steps = [prismaClient, kernels, commandLine];
if (!process.argv.includes("--command-line")) steps.push(standalone, types, lightPackage, sample, pages);
try {
  await runSteps(steps);
} catch (error) {
  console.error(error instanceof ScriptFailure ? error.message : error);
  process.exitCode = 1;
}
