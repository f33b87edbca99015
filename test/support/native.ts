import { symbolicate } from "@/lib/symbolicate/symbolicate";
import { codesOf, type Contents, contentsOf, readerOf, reportOf } from "./fixtures";
import { buildWithMetro, metroApp } from "./metro";

export const BUNDLE = "index.android.bundle";
export const own = (path: string) => path.replace(/^.*metro-\w+\//, "");
export const build = async (options?: Parameters<typeof buildWithMetro>[1], files?: Record<string, string>) =>
  contentsOf(await buildWithMetro(metroApp(files), options));
export const framesOf = async (contents: Contents, stack: string) =>
  (await symbolicate(await readerOf(contents), stack)).frames
    .filter(({ source }) => source)
    .map((frame) => `${frame.functionName} ${own(frame.source ?? "")}:${frame.line}`);
export const withoutInfo = (report: Awaited<ReturnType<typeof reportOf>>) =>
  codesOf({ findings: report.findings.filter(({ code }) => !/^(unminified|duplicate-module)/.test(code)) });
