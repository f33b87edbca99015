import type { Build } from "../generated/client";
import type { StoredBuild, Tasks } from "../threads/tasks";
import { storedFilesOf } from "./files";
import { packedReportOf } from "./reports";
import type { Runtime } from "./runtime";

type TaskAboutBuild = {
  [Name in keyof Tasks]: Parameters<Tasks[Name]>[0] extends { build: StoredBuild } ? Name : never;
}[keyof Tasks];

/** All that a thread needs to read a ready build. */
export async function storedBuildOf(runtime: Runtime, build: Build): Promise<StoredBuild> {
  return { report: await packedReportOf(runtime, build), files: await storedFilesOf(runtime, build.id) };
}

/** Has a thread answer a question about a stored build. */
export async function askAbout<Task extends TaskAboutBuild>(
  runtime: Runtime,
  build: Build,
  task: Task,
  question: Omit<Parameters<Tasks[Task]>[0], "build">,
): Promise<Awaited<ReturnType<Tasks[Task]>>> {
  return runtime.threads.run("interactive", task, {
    ...question,
    build: await storedBuildOf(runtime, build),
  } as Parameters<Tasks[Task]>[0]);
}
