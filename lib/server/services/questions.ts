import type { Build } from "../generated/client";
import type { StoredBuild, Tasks } from "../threads/tasks";
import { storedFilesOf } from "./files";
import { namesOf, packedReportOf, targetsOf } from "./reports";
import type { Runtime } from "./runtime";

type TaskAboutBuild = {
  [Name in keyof Tasks]: Parameters<Tasks[Name]>[0] extends { build: StoredBuild } ? Name : never;
}[keyof Tasks];

/** All that a thread needs to read one target of a ready build, or whichever one turns out to be meant. */
async function storedBuildOf(runtime: Runtime, build: Build, wanted: string | undefined): Promise<StoredBuild> {
  const names = wanted ? [wanted] : namesOf((await targetsOf(runtime, build)).filter(({ error }) => !error));
  const reports = new Map<string, Uint8Array>();
  for (const name of names) reports.set(name, await packedReportOf(runtime, build, name));
  return { reports, files: await storedFilesOf(runtime, build.id) };
}

/** Has a thread answer a question about a stored build. */
export async function askAbout<Task extends TaskAboutBuild>(
  runtime: Runtime,
  build: Build,
  task: Task,
  question: Omit<Parameters<Tasks[Task]>[0], "build"> & { target?: string },
): Promise<Awaited<ReturnType<Tasks[Task]>>> {
  return runtime.threads.run("interactive", task, {
    ...question,
    build: await storedBuildOf(runtime, build, question.target),
  } as Parameters<Tasks[Task]>[0]);
}
