import { lazy, type ReactNode, Suspense } from "react";
import { useBuild } from "@/lib/client/open-build";
import { hasCode } from "@/lib/client/use-code-analysis";
import { Loading } from "../ui/notice";
import { AwaitCode } from "./await-code";

const Explanation = lazy(() => import("./explanation"));

/** Why a package or module is in the build. */
export function WhyHere({ target }: { target: string }): ReactNode {
  const build = useBuild();
  return (
    <Suspense fallback={<Loading>Loading the imports…</Loading>}>
      {hasCode(build) ? (
        <AwaitCode>{(graph) => <Explanation graph={graph} target={target} />}</AwaitCode>
      ) : (
        build.imports && <Explanation graph={build.imports} target={target} />
      )}
    </Suspense>
  );
}
